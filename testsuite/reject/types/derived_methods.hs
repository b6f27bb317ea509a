{-# LANGUAGE DefaultSignatures, DeriveAnyClass, GADTs #-}
module DerivedMethods where

class Describe a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe = show

data Secret = Secret deriving Describe

data Some = forall a. Eq a => Some a
deriving instance Eq Some

data Tag a where Tag :: Tag Int
deriving instance Read (Tag a)
