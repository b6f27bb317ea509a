all4 a b = [a `div` b, a `mod` b, a `quot` b, a `rem` b]

factorial 0 = 1
factorial n = n * factorial (n - 1)

-- >>> [all4 7 2, all4 (-7) 2, all4 7 (-2), all4 (-7) (-2)]
-- [[3,1,3,1],[-4,1,-3,-1],[-4,-1,-3,1],[3,-1,3,-1]]

-- >>> (abs (-3), signum (-3), negate 4, 2 ^ 70, quotRem (-7) 2, min 1 2)
-- (3,-1,-4,1180591620717411303424,(-3,-1),1)

-- >>> factorial 22
-- 1124000727777607680000
