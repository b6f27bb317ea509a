{-# LANGUAGE TypeFamilies #-}

class Keyed a where
  type Key a
  type Key a = Int
  data Table a
  key :: a -> Key a

-- An instance without an equation takes the default.
instance Keyed Char where
  newtype Table Char = Letters String
  key = fromEnum

-- An equation may use the family at a smaller type.
instance Keyed a => Keyed [a] where
  type Key [a] = [Key a]
  data Table [a] = Tables [Table a]
  key = map key

-- An inferred type may have applications, equalities and constraints on them.
keys x = [key x]
isSet x = not (key x)
shown x = show (key x)
total = sum (key "abc")
