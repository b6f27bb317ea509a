{-# LANGUAGE LambdaCase, MultiWayIf #-}
sign n = if | n < 0 -> "minus"
            | n == 0 -> "zero"
            | otherwise -> "plus"

size = \case
  [] -> 0
  _ : rest -> 1 + size rest

-- >>> (sign (-2), sign 0, size (sign 3))
-- ("minus","zero",4)
