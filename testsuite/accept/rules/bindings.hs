-- A let generalises the variables that are its own.
tagged n = let tag x = (n, x) in (tag True, tag 'x')

-- So does a pattern binding without constraints.
empties = let (xs, _) = ([], ()) in (True : xs, 'x' : xs)

-- A use decides the type of a restricted binding.
limit = 3
prefix = take limit "abcdef"

-- A signature lifts the monomorphism restriction.
add :: Num a => a -> a -> a
add = (+)
sums = (add 1 (2 :: Int), add 1 (2 :: Double))

-- A specialisation is an instance of the function's type.
{-# SPECIALISE add :: Int -> Int -> Int #-}

-- The sides of a rewrite rule have one type.
{-# RULES "tagged" forall x. fst (tagged x) = (x, True) #-}

-- An ambiguous number is an Integer, or else a Double.
whole = 2 ^ 10
fraction = 1 / 3
shown = show (fromIntegral (length "abc") / 2)
