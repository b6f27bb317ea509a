{-# LANGUAGE TypeFamilies #-}

class Keyed a where
  type Key a
  type Key a = Int
  key :: a -> Key a

-- A method has the type that the instance's equation gives.
instance Keyed Bool where
  type Key Bool = Char
  key b = b

-- An instance without an equation takes the default.
instance Keyed Char where
  key c = c

-- The default does not hold for every instance.
number :: Keyed a => a -> Int
number x = key x
