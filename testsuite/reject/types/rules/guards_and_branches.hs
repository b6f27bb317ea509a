{-# LANGUAGE LambdaCase, MultiWayIf, ViewPatterns #-}

-- A condition is a Bool.
condition = if 'y' then () else ()

-- A guard is a Bool.
guarded xs | length xs = ()

-- A pattern guard matches its expression.
found key | Just x <- words key = x

-- The alternatives of a case have one type.
alternatives b = case b of { True -> 'y'; False -> "no" }

-- So have the branches of a multi-way if.
ways b = if | b -> 'y' | otherwise -> "no"

-- Each column of \cases has one type.
columns = \cases { True 'x' -> (); False "x" -> () }

-- A view pattern matches the result of its function.
viewed (null -> 'x') = ()
