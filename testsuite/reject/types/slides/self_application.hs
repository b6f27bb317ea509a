-- A function on lists cannot be applied to itself.
data List a = Nil | Cons a (List a)

g :: List a -> List a
g x = x

h = g g
