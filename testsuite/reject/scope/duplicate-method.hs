data Unit = Unit

instance Eq Unit where
  _ == _ = True
  _ /= _ = False
  Unit == Unit = True
