roots a b c
  | d < 0 = 0
  | d == 0 = 1
  | big d = 3
  where
    d = b * b - 4 * a * c
    big n = n > 100 * a
roots _ _ _ = 2

-- >>> [roots 1 0 1, roots 1 2 1, roots 1 3 1, roots 1 30 1]
-- [0,1,2,3]
