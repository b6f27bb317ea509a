-- The type of `f` follows from its two rules alone.
data List a = Nil | Cons a (List a)

f (Cons x y) z = Cons x (f y z)
f Nil z = z
