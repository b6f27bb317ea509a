f :: Eq a -> a -> Bool
f x = x == x
