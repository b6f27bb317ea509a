{-# LANGUAGE ViewPatterns #-}
halve n = if even n then Just (n `div` 2) else Nothing

twos (halve -> Just m) = 1 + twos m
twos _ = 0

apply f (f -> True) (x : _) = x
apply _ _ _ = 0

-- >>> (twos 12, apply not True undefined, apply not False [5])
-- (2,0,5)
