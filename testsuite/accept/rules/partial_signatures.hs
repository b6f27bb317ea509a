{-# LANGUAGE PartialTypeSignatures #-}

-- A wildcard stands for whatever is inferred, and may be generalised.
negated :: _ -> _
negated x = not x
listed :: _ -> [_]
listed x = [x]

-- A named wildcard is one type throughout.
first :: _a -> _a -> _a
first x _ = x

-- A wildcard in the context stands for further constraints.
shown :: (Ord a, _) => a -> a -> String
shown x y = show (max x y)
