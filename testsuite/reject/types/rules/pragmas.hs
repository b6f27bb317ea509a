twice :: Num a => a -> a
twice x = x + x

-- A specialisation is an instance of the function's type.
{-# SPECIALISE twice :: Int -> Bool #-}

-- The sides of a rewrite rule have one type.
{-# RULES "not" forall x. not (not x) = [x] #-}
