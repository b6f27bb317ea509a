outer x = inner
  where
    inner :: a
    inner = x
