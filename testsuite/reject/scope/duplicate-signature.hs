one :: Int
one :: Int
one = 1
