pairs :: forall a. [a] -> [(a, a)]
pairs xs = map twice xs
  where
    twice :: a -> (a, a)
    twice x = (x, x)

element (xs :: [b]) = head xs :: b
