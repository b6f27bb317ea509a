{-# LANGUAGE ParallelListComp #-}
numbered xs = [(n, m, x) | n <- [1 ..], let m = n * n, odd n | x <- xs]

-- >>> numbered "ab"
-- [(1,1,'a'),(3,9,'b')]
