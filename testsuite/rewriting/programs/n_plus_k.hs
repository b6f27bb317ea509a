{-# LANGUAGE NPlusKPatterns #-}
fib :: Int -> Int
fib (n + 2) = fib (n + 1) + fib n
fib n = n

-- >>> (fib 5, fib (-3))
-- (5,-3)
