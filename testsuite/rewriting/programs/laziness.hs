from n = n : from (n + 1)

first 0 _ = []
first n (x : xs) = x : first (n - 1) xs

sums (x : xs) (y : ys) = x + y : sums xs ys
rest (_ : xs) = xs
fibs = 0 : 1 : sums fibs (rest fibs)

-- >>> first 3 (from 7)
-- [7,8,9]

-- >>> first 7 fibs
-- [0,1,1,2,3,5,8]

-- >>> fst (1, undefined)
-- 1
