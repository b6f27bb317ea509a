{-# LANGUAGE DeepSubsumption #-}

later :: Bool -> forall a. a -> a
later _ x = x

-- A forall moves over an arrow.
earlier :: Bool -> Char -> Char
earlier = later

-- A function that asks less of its argument fits where more is promised.
plain :: (Bool -> Bool) -> Bool
plain f = f True
demanding :: (forall a. a -> a) -> Bool
demanding = plain
