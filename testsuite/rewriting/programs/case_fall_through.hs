classify xs = case xs of
  [x] | x > 9 -> "big"
  x : y : _ | x == y -> "twin"
            | x > y -> "falling"
  [] -> "none"
  _ -> "other"

-- >>> [classify [10], classify [1], classify [2, 2], classify [3, 2], classify [2, 3], classify []]
-- ["big","other","twin","falling","other","none"]
