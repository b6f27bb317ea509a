-- Machines with hidden state, and shapes with a hidden type.
module Main (main) where

import Control.Monad.Trans.State.Strict
import Data.Kind (Type)
import Data.List (maximumBy)
import Data.Ord (comparing)

class Shape a where
  area :: a -> Double
  scale :: Double -> a -> a

newtype Circle = Circle Double deriving Show
data Rectangle = Rectangle Double Double deriving Show

data AnyShape where
  AnyShape :: (Shape a, Show a) => a -> AnyShape

deriving instance Show AnyShape

instance Shape Circle where
  area (Circle radius) = pi * radius ** 2
  scale factor (Circle radius) = Circle (factor * radius)

instance Shape Rectangle where
  area (Rectangle width height) = width * height
  scale factor (Rectangle width height) = Rectangle (factor * width) (factor * height)

instance Shape AnyShape where
  area (AnyShape shape) = area shape
  scale factor (AnyShape shape) = AnyShape (scale factor shape)

type Fold :: Type -> Type -> Type
data Fold a b = forall s. Fold (s -> a -> s) s (s -> b)

deriving instance Functor (Fold a)

instance Applicative (Fold a) where
  pure x = Fold const () (const x)
  Fold stepF startF doneF <*> Fold stepX startX doneX = Fold step (startF, startX) done
    where
      step (!f, !x) input = (stepF f input, stepX x input)
      done (f, x) = doneF f (doneX x)

run :: Foldable t => Fold a b -> t a -> b
run (Fold step start done) = done . foldl step start

running :: Traversable t => Fold a b -> t a -> t b
running (Fold step start done) inputs = evalState (traverse feed inputs) start
  where feed input = modify' (`step` input) >> gets done

mean :: Fractional b => (a -> b) -> Fold a b
mean measure = (/) <$> Fold (\total x -> total + measure x) 0 id <*> Fold (const . succ) 0 fromInteger

withLargest :: [AnyShape] -> (forall a. (Shape a, Show a) => a -> r) -> r
withLargest shapes use = case maximumBy (comparing area) shapes of AnyShape shape -> use shape

main :: IO ()
main = do
  let shapes = [AnyShape (Circle 1), AnyShape (Rectangle 2 3)]
  print (run (mean area) shapes, running (mean area) (map (scale 2) shapes))
  withLargest shapes (print . scale 0.5)
