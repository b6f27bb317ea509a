-- The exercise's `len` is well typed, although it has no rule for `Nil`.
data Nat = Zero | Succ Nat
data List a = Nil | Cons a (List a)

len :: List a -> Nat
len (Cons x xs) = Succ (len xs)

single = Cons Zero Nil
left x xs = len (Cons x xs)
right xs = Succ (len xs)
