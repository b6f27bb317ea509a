-- Both sides have a type, but rewriting `f` would not keep the declared one.
f :: a -> a
f True = False
