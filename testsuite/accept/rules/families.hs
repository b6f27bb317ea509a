{-# LANGUAGE TypeFamilyDependencies #-}

-- Equations of an open family may overlap where they agree.
type family Pick a
type instance Pick (a, Int) = [a]
type instance Pick (Int, b) = [b]
picked :: Pick (Char, Int)
picked = "x"

-- A closed family passes over an equation that can never match.
type family IsBool a where
  IsBool Bool = Bool
  IsBool a = ()
apart :: a -> IsBool [a]
apart _ = ()

-- It also passes over one that would give the same result.
type family Both a b where
  Both () b = b
  Both a () = a
compatible :: a -> Both a ()
compatible x = x

-- A given equality rewrites a stuck application.
given :: Pick a ~ Bool => a -> Pick a -> Bool
given _ = not

-- The result of an injective family decides its argument.
type family Code a = r | r -> a where
  Code Int = Bool
  Code Bool = Int
keep :: Code a -> Code a
keep x = x
kept = keep True

-- A data family is injective, and each instance has its own constructors.
data family Packed a
newtype instance Packed Bool = Bits Int
data instance Packed (a, b) = Zipped (Packed a) (Packed b)
firsts (Zipped xs _) = xs
bits (Bits n) = n
