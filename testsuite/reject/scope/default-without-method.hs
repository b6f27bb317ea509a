class Named a where
  name :: a -> String
  greeting _ = "hello"
