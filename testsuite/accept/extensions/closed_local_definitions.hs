{-# LANGUAGE MonoLocalBinds #-}
-- `tag` mentions only a closed definition and one with a closed signature, so it is generalised.
tagged xs = (tag True, tag 'x')
  where
    tag y = (size, twice y)
    twice y = [y, y]
    size :: Int
    size = length xs

-- A constant that is not generalised leaves its users with one type each.
step = 1
advance x = (x, step)
start = advance 'a'
