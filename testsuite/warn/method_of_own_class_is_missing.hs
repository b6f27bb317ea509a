class Named a where
  name :: a -> String

instance Named Bool
