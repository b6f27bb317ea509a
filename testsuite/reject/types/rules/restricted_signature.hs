{-# LANGUAGE Haskell2010 #-}

-- A variable of a pattern binding cannot have a context.
low :: Num a => a
(low, high) = (0, 9)
