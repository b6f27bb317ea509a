pairs x = (tag 'c', tag True, twice (+ 1) x, twice not True)
  where
    tag y = (x, y)
    twice f = f . f

-- >>> pairs 3
-- ((3,'c'),(3,True),5,True)
