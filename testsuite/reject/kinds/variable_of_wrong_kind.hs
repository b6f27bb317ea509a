{-# LANGUAGE Haskell2010 #-}
newtype Fix f = In (f (Fix f))

size :: f a -> Int
size _ = 0

wrong = size (In Nothing)
