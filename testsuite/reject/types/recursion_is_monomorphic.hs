data Nested a = Flat a | Deeper (Nested [a])

depth (Flat _) = 0
depth (Deeper inner) = 1 + depth inner
