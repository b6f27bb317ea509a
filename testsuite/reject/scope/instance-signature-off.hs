{-# LANGUAGE NoInstanceSigs #-}
data Unit = Unit

instance Show Unit where
  show :: Unit -> String
  show _ = "unit"
