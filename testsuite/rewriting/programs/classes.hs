class Sized a where
  size :: a -> Int
  size _ = 1
  empty :: a

instance Sized Bool where
  empty = False

instance Sized a => Sized [a] where
  size [] = 0
  size (x : xs) = size x + size xs
  empty = []

instance (Sized a, Sized b) => Sized (a, b) where
  size (a, b) = size a + size b
  empty = (empty, empty)

-- >>> (size ([[True], [True, False]], True), empty :: (Bool, [Bool]))
-- (4,(False,[]))
