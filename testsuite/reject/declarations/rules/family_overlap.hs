{-# LANGUAGE TypeFamilies #-}

type family Open a
data family Packed a

-- Equations of an open family agree where they overlap.
type instance Open (a, Int) = Bool
type instance Open (Int, b) = Char

-- Instances of a data family never overlap.
data instance Packed [a] = Many [a]
data instance Packed [Int] = Few Int
