{-# LANGUAGE RankNTypes #-}
newtype Church = Church (forall a. (a -> a) -> a -> a)

next (Church n) = Church (\s z -> s (n s z))
zero = Church (\_ z -> z)

both :: (forall a. a -> [a]) -> (String, [Bool])
both f = (f 'x', f True)

count (Church n) = n (+ 1) 0

-- >>> (count (next (next zero)), both (\x -> [x, x]))
-- (2,("xx",[True,True]))
