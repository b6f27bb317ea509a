{-# LANGUAGE LiberalTypeSynonyms #-}

type Twice a = (a, a)
type Same f = f
data Wrap f = Wrap (f Int)

-- A synonym must have all its arguments once the others are expanded.
wrapped :: Wrap (Same Twice) -> ()
wrapped _ = ()
