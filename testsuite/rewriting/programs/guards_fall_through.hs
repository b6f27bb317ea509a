pick (x : _) limit
  | x > limit = 1
  | x == limit = 2
pick [_, y] limit | y > limit = 3
pick [] _ = 4
pick _ _ = 5

-- >>> [pick [9] 5, pick [5] 5, pick [1, 9] 5, pick [1, 1] 5, pick [] 5, pick [1] 5]
-- [1,2,3,5,4,5]
