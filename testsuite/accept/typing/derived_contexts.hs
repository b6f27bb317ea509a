data Pair a b = Pair a b deriving (Eq, Ord)
data Phantom a = Phantom deriving Show
data Even a = Stop | Even a (Odd a) deriving Eq
data Odd a = Odd (Even a) deriving Eq

smaller x y = Pair x 'a' < Pair y 'b'
shown = show (Phantom :: Phantom (Int -> Int))
same x = Odd (Even x (Odd Stop)) == Odd Stop
