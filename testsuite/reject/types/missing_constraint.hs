same :: a -> a -> Bool
same x y = x == y
