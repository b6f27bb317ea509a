data Colour = Red deriving Eq

instance Eq Colour where
  _ == _ = True
