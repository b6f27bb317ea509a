import Prelude (Show, String)

data Unit = Unit

instance Show Unit where
  show _ = "unit"
