{-# LANGUAGE FunctionalDependencies, GeneralizedNewtypeDeriving, UndecidableInstances #-}
-- Classes whose parameters determine one another: containers, products and a supply of names.
module Main (main) where

import Control.Monad.State.Lazy
import Control.Monad.Trans.Maybe
import Control.Monad.Trans.Reader (ReaderT, ask, runReaderT)
import Data.IntSet qualified as IntSet
import Data.Set qualified as Set

class Collection c e | c -> e where
  none :: c
  add :: e -> c -> c
  items :: c -> [e]

instance Collection [a] a where
  none = []
  add = (:)
  items = reverse

instance Ord a => Collection (Set.Set a) a where
  none = Set.empty
  add = Set.insert
  items = Set.toAscList

instance Collection IntSet.IntSet Int where
  none = IntSet.empty
  add = IntSet.insert
  items = IntSet.toList

convert :: (Collection c e, Collection d e) => c -> d
convert = foldr add none . items

data Vector = Vector Double Double deriving Show
data Matrix = Matrix Vector Vector deriving Show

class Multiply a b c | a b -> c where
  (.*) :: a -> b -> c

infixr 7 .*

instance Multiply Double Vector Vector where k .* Vector x y = Vector (k * x) (k * y)
instance Multiply Vector Vector Double where Vector a b .* Vector x y = a * x + b * y
instance Multiply Matrix Vector Vector where Matrix r s .* v = Vector (r .* v) (s .* v)
instance Multiply Matrix b c => Multiply Matrix [b] [c] where m .* vs = map (m .*) vs

class Monad m => MonadSupply s m | m -> s where
  fresh :: m s

newtype SupplyT s m a = SupplyT (StateT s m a) deriving (Functor, Applicative, Monad, MonadTrans, MonadIO)

instance (Enum s, Monad m) => MonadSupply s (SupplyT s m) where
  fresh = SupplyT (state (\next -> (next, succ next)))

instance MonadSupply s m => MonadSupply s (ReaderT r m) where fresh = lift fresh
instance MonadSupply s m => MonadSupply s (MaybeT m) where fresh = lift fresh

supplying :: Monad m => s -> SupplyT s m a -> m a
supplying first (SupplyT action) = evalStateT action first

numbered :: (MonadSupply s m, Traversable t) => t a -> m (t (s, a))
numbered = traverse (\x -> (,x) <$> fresh)

main :: IO ()
main = do
  let turn = Matrix (Vector 0 (-1)) (Vector 1 0)
  print (turn .* [(2 :: Double) .* Vector 1 2], items (convert [3, 1, 3] :: IntSet.IntSet))
  result <- supplying 'a' . runMaybeT . flip runReaderT "xyz" $ do
    pairs@(_ : _) <- ask >>= numbered
    liftIO (print pairs)
    pure (convert pairs :: Set.Set (Char, Char))
  print result
