data Nested a = Flat a | Deeper (Nested [a])

depth :: Nested a -> Int
depth (Flat _) = 0
depth (Deeper inner) = 1 + depth inner
