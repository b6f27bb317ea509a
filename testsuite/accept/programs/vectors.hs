{-# LANGUAGE DataKinds, GADTs, TypeFamilies, UndecidableInstances #-}
-- Vectors and matrices whose sizes are in their types.
module Main (main) where

import Data.Foldable (toList)
import Data.Kind (Type)
import Data.Type.Equality

data Nat = Z | S Nat

type family (m :: Nat) + (n :: Nat) :: Nat where
  Z + n = n
  S m + n = S (m + n)

type family Times m n where
  Times Z n = Z
  Times (S m) n = n + Times m n

type Vec :: Nat -> Type -> Type
data Vec n a where
  Nil :: Vec Z a
  (:>) :: a -> Vec n a -> Vec (S n) a

infixr 5 :>

deriving instance Show a => Show (Vec n a)
deriving instance Functor (Vec n)
deriving instance Foldable (Vec n)
deriving instance Traversable (Vec n)

data Size n where
  Zero :: Size Z
  Next :: Size n -> Size (S n)

class Known n where
  size :: Size n

instance Known Z where
  size = Zero

instance Known n => Known (S n) where
  size = Next size

instance Known n => Applicative (Vec n) where
  pure = copies size
  (<*>) = pairwise ($)

copies :: Size n -> a -> Vec n a
copies Zero _ = Nil
copies (Next n) x = x :> copies n x

pairwise :: (a -> b -> c) -> Vec n a -> Vec n b -> Vec n c
pairwise _ Nil Nil = Nil
pairwise f (x :> xs) (y :> ys) = f x y :> pairwise f xs ys

append :: Vec m a -> Vec n a -> Vec (m + n) a
append Nil ys = ys
append (x :> xs) ys = x :> append xs ys

flatten :: Vec m (Vec n a) -> Vec (Times m n) a
flatten Nil = Nil
flatten (row :> rows) = append row (flatten rows)

split :: Size m -> Vec (m + n) a -> (Vec m a, Vec n a)
split Zero xs = (Nil, xs)
split (Next m) (x :> xs) = let (front, back) = split m xs in (x :> front, back)

plusOne :: Vec n a -> n + S Z :~: S n
plusOne Nil = Refl
plusOne (_ :> xs) = case plusOne xs of Refl -> Refl

backwards :: Vec n a -> Vec n a
backwards Nil = Nil
backwards (x :> xs) = gcastWith (plusOne xs) (append (backwards xs) (x :> Nil))

withVec :: [a] -> (forall n. Known n => Vec n a -> r) -> r
withVec [] continue = continue Nil
withVec (x : xs) continue = withVec xs (\rest -> continue (x :> rest))

dot xs ys = sum (pairwise (*) xs ys)

multiply rows other = fmap (\row -> dot row <$> sequenceA other) rows

square = (1 :> 2 :> Nil) :> (3 :> 4 :> Nil) :> Nil

main :: IO ()
main = do
  print (split (Next Zero) (flatten (multiply square square)))
  putStrLn (withVec "stressed" (toList . backwards))
