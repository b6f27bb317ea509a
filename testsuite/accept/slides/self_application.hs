-- `g g` has a type where the two uses of `g` can take different ones.
g :: a -> a
g x = x

h = g g
