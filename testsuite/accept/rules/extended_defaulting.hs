{-# LANGUAGE ExtendedDefaultRules #-}

class Sized a where
  size :: a -> Int
instance Sized Integer where
  size _ = 1

-- An interactive class is enough, and () is tried first.
shown = show []
unit = toEnum 0 `max` minBound

-- A class from outside the libraries is no obstacle.
ownClass = size 3

-- A container becomes a list.
counted = length (pure 'x')
