data Unit = Unit

instance Show Unit where
  shwo _ = "unit"
