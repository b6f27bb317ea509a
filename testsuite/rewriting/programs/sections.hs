{-# LANGUAGE TupleSections #-}
each _ [] = []
each f (x : xs) = f x : each f xs

framed = (, 'm', ) True 3
tagged n = each (n, ) "ab"

-- >>> (each (10 -) [1, 2], each (`div` 2) [7, 8], each ($ 3) [(+ 1), subtract 1])
-- ([9,8],[3,4],[4,2])

-- >>> (framed, tagged 1)
-- ((True,'m',3),[(1,'a'),(1,'b')])
