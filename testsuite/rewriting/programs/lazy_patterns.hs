ignore ~(Just _) = 0
swap ~(a, ~(b, c)) = (c, b, a)
choose flag ~(x : _) = if flag then x else 0

-- >>> (ignore Nothing, swap (1, (2, 3)), choose False [], choose True [4])
-- (0,(3,2,1),0,4)
