{-# LANGUAGE Haskell2010 #-}
data Label a = Label

label :: Label Maybe
label = Label
