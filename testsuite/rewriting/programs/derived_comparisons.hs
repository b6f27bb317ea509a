data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show)

newtype Parity = Parity Int

instance Eq Parity where
  Parity a == Parity b = even (a - b)

one x = Node Leaf x Leaf

-- >>> (one 1 < one 2, compare (one 'a') Leaf, max "ab" "b", (1, Right 2) /= (1, Left 'a'))
-- (True,GT,"b",True)

-- >>> ([Parity 1] == [Parity 3], one (Parity 1) /= one (Parity 2))
-- (True,True)
