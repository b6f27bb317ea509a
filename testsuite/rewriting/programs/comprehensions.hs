triples n = [(a, b, c) | c <- [5 .. n], b <- [3 .. c], let a = c - 2, a * a + b * b == c * c]

present xs = [x | Just x <- xs]

sorted [] = []
sorted (p : xs) = sorted [x | x <- xs, x < p] ++ p : sorted [x | x <- xs, x >= p]

-- >>> (triples 6, present [Just 1, Nothing, Just 3], sorted "type")
-- ([(3,4,5)],[1,3],"epty")
