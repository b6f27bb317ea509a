split [] = ([], [])
split (x : xs) = (x : odds, evens)
  where (evens, odds) = split xs

(quotient, remainder) = divMod 17 5

knot = let (a, b) = (1, a + 1); Just unused = Nothing in (a, b)

guarded n = low + high
  where
    (low, high) | n > 0 = (1, n)
                | otherwise = (n, 0)

-- >>> (split "abcde", quotient, remainder, knot, guarded 4, guarded (-4))
-- (("ace","bd"),3,2,(1,2),5,-4)
