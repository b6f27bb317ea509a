class Bounds a where
  low, high :: a
  (low, high) = undefined
