data Pair = Pair !Int Int deriving (Eq, Show)

left (Pair a _) = a

-- >>> (left (Pair (1 + 2) undefined), Just undefined `seq` 1, id $! 2 + 3)
-- (3,1,5)
