{-# LANGUAGE GADTs #-}

data Tag a where
  IntTag :: Tag Int
  ListTag :: Tag a -> Tag [a]
  ShownTag :: Show a => Tag a

-- A constructor builds its own index.
nested = ListTag (ListTag IntTag)

-- A match teaches an equality or a constraint, to its branch and to later patterns.
display :: Tag a -> a -> String
display IntTag 0 = "zero"
display IntTag n = show (n + 1)
display (ListTag tag) xs = concatMap (display tag) xs
display ShownTag x = show x

-- Two matches relate their types.
convert :: Tag a -> Tag b -> a -> Maybe b
convert IntTag IntTag n = Just n
convert (ListTag from) (ListTag to) xs = traverse (convert from to) xs
convert _ _ _ = Nothing

-- An untouchable result type may be decided outside the match.
isInt tag = not (case tag of { IntTag -> False; _ -> True })

-- A match that teaches no equality leaves the result type free.
data Shown where
  Shown :: Show a => a -> Shown
shown (Shown x) = show x
