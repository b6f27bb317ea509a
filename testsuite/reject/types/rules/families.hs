{-# LANGUAGE TypeFamilies #-}

type family Element c
type instance Element [a] = a

type family IsBool a where
  IsBool Bool = Bool
  IsBool a = ()

data family Packed a
newtype instance Packed Bool = Bits Int
newtype instance Packed Char = Text String

-- An application reduces by its equation.
reduced :: Element String
reduced = True

-- A closed family passes over an equation only if it can never match.
notApart :: a -> IsBool a
notApart _ = ()

-- Equal results do not make equal arguments.
back :: Element a ~ Element b => a -> b
back x = x

-- A constructor of a data family belongs to one instance.
unpack :: Packed a -> Int
unpack (Bits n) = n
