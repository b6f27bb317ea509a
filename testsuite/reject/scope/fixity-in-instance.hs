data Unit = Unit

instance Eq Unit where
  infix 4 ==
  _ == _ = True
