{-# LANGUAGE PatternSynonyms #-}

-- A synonym's signature has an arrow for each parameter.
pattern Pair :: a -> (a, a)
pattern Pair x y = (x, y)
