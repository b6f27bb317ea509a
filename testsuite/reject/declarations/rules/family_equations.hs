{-# LANGUAGE TypeFamilies #-}

type family Open a
type family Closed a where
  Closed Int = Bool
data family Packed a
type Ignore a = Int

-- A closed family takes no more equations.
type instance Closed Bool = Int

-- A data family takes no type instance.
type instance Packed Int = Bool

-- Only a family has instances.
type instance Maybe Int = Bool

-- An equation does not match on a family.
type instance Open [Closed a] = Int

-- An equation's right side has no forall.
type instance Open Char = forall a. a -> a

-- Without UndecidableInstances, a recursive application is smaller.
type instance Open (Maybe a) = Open (Maybe [a])

-- The left side decides each variable of the right.
type instance Open (Ignore a) = a
