{-# LANGUAGE BangPatterns #-}
total !sofar [] = sofar
total !sofar (x : xs) = total (sofar + x) xs

late False !_ = 0
late _ _ = 1

strict n = let !m = n + 1; !(a, b) = (m, undefined) in a * m

-- >>> (total 0 [1, 2, 3], late True undefined, strict 2)
-- (6,1,9)
