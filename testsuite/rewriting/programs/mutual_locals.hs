walk up down n = rise n
  where
    rise 0 = []
    rise k = up : fall (k - 1)
    fall 0 = []
    fall k = down : rise (k - 1)

-- >>> walk '/' '\\' 5
-- "/\\/\\/"
