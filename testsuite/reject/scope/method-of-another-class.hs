data Box = Box

instance Eq Box where
  _ == _ = True
  compare _ _ = EQ
