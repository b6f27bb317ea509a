{-# LANGUAGE Haskell2010, GADTs #-}
data Shown a where
  Shown :: Show b => b -> a -> Shown a
  Blank :: Shown a

label (Shown x _) = show x
label Blank = ""
