{-# LANGUAGE DerivingVia, TypeFamilies #-}
module DerivingByCoercion where

class Join m where
  flatten :: m (m a) -> m a

newtype Wrap m a = Wrap (m a)
deriving newtype instance Join m => Join (Wrap m)

newtype Score = Score Int deriving Show via Bool

class Stored a where
  data Store a

newtype Key = Key Int deriving newtype Stored
