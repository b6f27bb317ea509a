{-# LANGUAGE GADTs #-}
module DerivingGeneric where

import GHC.Generics

data Some = forall a. Some a deriving Generic
data Poly = Poly (forall a. a -> a) deriving Generic
data First a = First (Either a Int) deriving Generic1
