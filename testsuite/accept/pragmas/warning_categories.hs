{-# LANGUAGE ExplicitNamespaces #-}
module Old ({-# DEPRECATED "use another" #-} first, Box (..)) where

data Box = Box
{-# WARNING in "x-partial" first "fails on an empty list" #-}
{-# WARNING type Box "the type is going away" #-}
{-# DEPRECATED data Box "so is its constructor" #-}

instance {-# WARNING in "x-slow" "compares nothing" #-} Eq Box where
  _ == _ = True

first :: [a] -> a
first = foldr const undefined
{-# OPAQUE first #-}
{-# SCC first #-}
{-# RULES "first" forall a. forall (x :: a). first [x] = x #-}
