{-# LANGUAGE Haskell2010 #-}
import Data.List (List)

class Sized f where
  size :: f a -> Int

instance Sized List where
  size = length

three = size "abc"
