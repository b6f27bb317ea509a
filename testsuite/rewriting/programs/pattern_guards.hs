find _ [] = Nothing
find key ((k, v) : rest) = if k == key then Just v else find key rest

total table a b
  | Just x <- find a table, let double = x * 2, Just y <- find b table, double > y = double + y
  | Just x <- find a table = x
  | otherwise = -1

table = [('a', 1), ('b', 5)]

-- >>> [total table 'b' 'a', total table 'a' 'b', total table 'a' 'z', total table 'z' 'a']
-- [11,1,1,-1]
