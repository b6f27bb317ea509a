collatz n = if n == 1 then 0 else 1 + collatz (if even n then n `div` 2 else 3 * n + 1)

-- >>> collatz 6
-- 8

-- >>> (not True || odd 3, False && undefined)
-- (True,False)
