import Data.Bifunctor

data Pair a b = Pair a b

instance Bifunctor Pair where
  bimap f g (Pair a b) = Pair (f a) (g b)
