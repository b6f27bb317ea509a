data List a = Nil | Cons a (List a)
data Nat = Zero | Succ Nat

f (Cons x y) z = Cons x (f y z)
f Nil z = z

len :: List a -> Nat
len (Cons x xs) = Succ (len xs)
len Nil = Zero

tagged x = show (x, twice 1)
  where twice n = n + n

count = 3
prefix = take count "haskell"

instance Show Nat where
  show _ = "nat"
