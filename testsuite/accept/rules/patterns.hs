{-# LANGUAGE ViewPatterns #-}

-- A numeric pattern needs Eq and Num.
isZero 0 = True
isZero _ = False

-- As-patterns, lazy patterns and bangs keep the type.
marked whole@(~(x, _), !y) = (whole, x, y)

-- A pattern's signature may name a type.
signed (xs :: [a]) = reverse xs :: [a]

-- A view pattern matches the result of its function.
viewed f (f -> (x, _)) = x

-- A guard is a Bool, a match or a let.
guarded key table
  | Just x <- lookup key table, let y = not x, y = 'y'
  | otherwise = 'n'
