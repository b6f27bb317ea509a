import Control.Monad (when)
import Control.Monad.State
import Data.Bifunctor
import Data.List hiding (unsnoc)

data Pair a b = Pair a b deriving Functor

instance Bifunctor Pair where
  bimap f g (Pair a b) = Pair (f a) (g b)

unsnoc xs = (init xs, xs !? 0)

front = fst . unsnoc

total xs = when (null xs) (put (foldl' (+) 0 xs))
