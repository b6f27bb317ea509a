{-# LANGUAGE DefaultSignatures, DeriveAnyClass, DerivingVia, PartialTypeSignatures #-}
{-# LANGUAGE TypeFamilies, UndecidableInstances #-}
module Strategies where

import Control.Monad.State
import Data.Data
import Data.Kind
import Data.Monoid

class Describe a where
  type Label a
  type Label a = String
  describe :: a -> String
  default describe :: Show a => a -> String
  describe = show

class Container c where
  type Element c
  first :: c -> Element c

instance Container [a] where
  type Element [a] = a
  first = foldr const undefined

data Pair a = Pair a a deriving (Show, Describe, Data)

newtype Stack a = Stack [a]
  deriving newtype (Container, Show)
  deriving anyclass Describe
  deriving stock Functor

newtype Score = Score Int deriving (Semigroup, Monoid) via Sum Int

newtype Counter m a = Counter (StateT Int m a)
  deriving newtype (Functor, Applicative, Monad, MonadState Int)

newtype Lifted f a = Lifted (f a)
deriving via Ap (f :: Type -> Type) a instance (Applicative f, Num a) => Num (Lifted f a)

data Both f g a = Both (f (g a)) deriving (Functor, Foldable)
deriving instance _ => Eq (Pair a)

data family Shape a b
data instance Shape Int b = Dot | Line b deriving (Eq, Functor)
deriving instance Foldable (Shape Int)

label :: Label (Pair Int)
label = describe (Pair 'a' 'b')

top :: Char
top = first (Stack "ab")

grown x = fmap not (Both [Just x])
same x = Pair x x == Pair x x
