data Tree f a = Leaf a | Branch (f (Tree f a)) deriving (Functor, Foldable, Traversable)
newtype Continue r a = Continue ((a -> r) -> r) deriving Functor

doubled tree = fmap (* 2) (Branch tree)
