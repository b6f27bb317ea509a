{-# LANGUAGE GADTs, QuantifiedConstraints, RoleAnnotations, TypeFamilies #-}
module Coercions where

import Data.Coerce
import Data.Functor.Identity (Identity (..))
import Data.Map (Map)

newtype Age = Age Int
newtype Stack a = Stack [a]
newtype Fix f = Fix (f (Fix f))
newtype Poly = Poly (forall a. a -> Age)
newtype Plain = Plain (forall b. b -> Int)
data Tag a = Tag
data Apply f a = Apply (f a)
data family Unit a
newtype instance Unit Bool = Metres Double

type role Box representational
data Box a = Box

values :: Map Char (Identity Age) -> Map Char Int
values = coerce

functions :: (Age -> IO Age) -> Int -> IO Int
functions = coerce

phantom :: Tag Int -> Tag Bool
phantom = coerce

annotated :: Box Int -> Box Age
annotated = coerce

higher :: Apply Stack a -> Apply [] a
higher = coerce

unroll :: Fix f -> f (Fix f)
unroll = coerce

quantified :: Poly -> Plain
quantified = coerce

family :: Unit Bool -> Double
family = coerce

chained :: (Coercible a b, Coercible c b) => b -> [a] -> [c]
chained _ = coerce

applied :: Coercible f g => f a -> g a
applied = coerce

decomposed :: Coercible (Maybe a) (Maybe b) => b -> a
decomposed = coerce

inside :: (forall a b. Coercible a b => Coercible (m a) (m b)) => m Age -> m Int
inside = coerce

data Keyed a where Keyed :: Keyed Int

nominal :: Coercible (Keyed a) (Keyed b) => a -> b
nominal x = x

inferred x = [coerce x, Age 0]
