safe _ 0 = Nothing
safe a b = Just (a `div` b)

chain a b = do
  x <- safe 100 a
  let y = x + 1
  safe 1 b
  1 <- safe b b
  return (x * y)

headOf xs = do
  x : _ <- Just xs
  pure x

-- >>> [chain 10 1, chain 0 1, chain 10 0, headOf [], headOf [4]]
-- [Just 110,Nothing,Nothing,Nothing,Just 4]
