checked n = if n < 0 then Left "negative" else Right n

add a b = do
  x <- checked a
  y <- checked b
  return (x + y)

-- >>> [add 1 2, add 1 (-2)]
-- [Right 3,Left "negative"]
