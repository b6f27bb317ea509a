{-# LANGUAGE UndecidableInstances #-}
-- Each context is known only after another's, in either direction, and once through a written instance.
data A a b = A (B a b) | Left' a deriving Eq
data B a b = B (Wrapped a b) deriving Eq
data C a b = C (A a b) | Right' b deriving Eq
newtype Wrapped a b = Wrapped (C a b)

instance Eq (C a b) => Eq (Wrapped a b) where
  Wrapped x == Wrapped y = x == y

sameA x = x == A undefined
sameB x = x == B undefined
