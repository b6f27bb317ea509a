data Term a where
  Number :: Int -> Term Int
