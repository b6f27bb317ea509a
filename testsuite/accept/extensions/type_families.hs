{-# LANGUAGE TypeFamilyDependencies #-}
import Data.Kind (Type)

type family Element c
type instance Element [a] = a
type instance forall a. Element (Maybe a) = a

type family Result f :: Type where
  Result (_ -> b) = Result b
  Result a = a

type family Wrapped a = r | r -> a where
  Wrapped a = [a]

class Keyed k where
  data Table k :: Type -> Type
  type Code k
  type Code k = Int
  empty :: Table k v

instance Keyed () where
  newtype Table () v = Single {single :: Maybe v}
  empty = Single Nothing

instance Keyed a => Keyed (Maybe a) where
  data instance Table (Maybe a) v where
    Both :: Maybe v -> Table a v -> Table (Maybe a) v
  type instance Code (Maybe a) = Maybe (Code a)
  empty = Both Nothing empty

first :: [a] -> Element [a]
first (x : _) = x
first [] = undefined
