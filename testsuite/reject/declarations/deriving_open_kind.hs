module DerivingOpenKind where

data Both f g a = Both (f (g a)) deriving (Functor, Foldable, Traversable)
