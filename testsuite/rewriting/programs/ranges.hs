data Day = Mon | Tue | Wed | Thu deriving (Eq, Show, Enum, Bounded)

first 0 _ = []
first n (x : xs) = x : first (n - 1) xs

-- >>> ([1 .. 4], [5, 3 .. 0], [3 .. 1], first 3 [2, 2 ..], first 2 [9 ..])
-- ([1,2,3,4],[5,3,1],[],[2,2,2],[9,10])

-- >>> (['a' .. 'e'], [Tue ..], [Thu, Wed ..], [minBound, Wed .. maxBound], ['b' .. 'a'])
-- ("abcde",[Tue,Wed,Thu],[Thu,Wed,Tue,Mon],[Mon,Wed],"")

-- >>> [maxBound - 1 :: Int ..]
-- [9223372036854775806,9223372036854775807]
