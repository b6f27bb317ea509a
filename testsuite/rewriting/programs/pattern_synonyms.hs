{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
pattern Head x <- x : _
pattern Two a b = [a, b]
pattern Pair {left, right} = (left, right)

pattern Next :: Int -> Int
pattern Next n <- (previous -> Just n)
  where
    Next n = n + 1

previous :: Int -> Maybe Int
previous n = if n > 0 then Just (n - 1) else Nothing

heads (Two (Head a) (Head b)) = Pair a b
heads _ = Pair 0 0

halve (Next (Next n)) = Next (halve n)
halve _ = 0

swapped ~(Pair {right = b, left = a}) = Pair {left = b, right = a}

-- >>> (heads (Two [1] [2, 3]), heads [[1], []], heads [])
-- ((1,2),(0,0),(0,0))

-- >>> (halve 5, left (swapped (1, 'x')))
-- (2,'x')
