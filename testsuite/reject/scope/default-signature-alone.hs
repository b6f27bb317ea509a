{-# LANGUAGE DefaultSignatures #-}
class Described a where
  describe :: a -> String
  default describe :: Show a => a -> String
