{-# LANGUAGE GADTs, PatternSynonyms, ViewPatterns #-}

-- A two-way synonym matches and builds, and its type is inferred.
pattern Single x = [x]
rewrap (Single x) = Single (Just x)

-- A match needs the required context.
pattern Zero :: (Eq a, Num a) => a
pattern Zero = 0
isZero x = case x of { Zero -> True; _ -> False }

-- A match gives the provided context.
data Tag a where
  IntTag :: Tag Int
pattern IsInt :: () => a ~ Int => Tag a
pattern IsInt = IntTag
zero :: Tag a -> a
zero IsInt = 0

-- A synonym may have a builder of its own.
pattern Reversed :: [a] -> [a]
pattern Reversed xs <- (reverse -> xs)
  where
    Reversed xs = reverse xs
backwards = Reversed "abc"

-- A record synonym has selectors and updates.
pattern Point :: Int -> Int -> (Int, Int)
pattern Point {across, down} = (across, down)
moved p = p {across = down p}
