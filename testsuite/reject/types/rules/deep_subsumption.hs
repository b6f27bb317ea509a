{-# LANGUAGE DeepSubsumption #-}

both :: (forall a. a -> a) -> (Bool, Char)
both f = (f True, f 'x')

-- A function that asks more of its argument does not fit where less is promised.
plain :: (Bool -> Bool) -> (Bool, Char)
plain = both
