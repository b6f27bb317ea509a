{-# LANGUAGE PatternSynonyms #-}
module Shapes (Point (.., Origin), pattern (:+), pattern Pair, left, pattern Head, size) where

data Point = Point Int Int

pattern Origin :: Point
pattern Origin = Point 0 0

pattern Head x <- x : _

pattern Pair {left, right} = (left, right)

infixl 6 :+
pattern (:+) :: Int -> Int -> Point
pattern x :+ y <- Point y x
  where
    x :+ y = Point y x
{-# INLINE (:+) #-}
{-# COMPLETE (:+) #-}

size (x :+ y) = left (Pair x y) + y
