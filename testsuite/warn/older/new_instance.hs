instance Functor ((,,,,) a b c d) where
  fmap f (a, b, c, d, e) = (a, b, c, d, f e)

bumped = fmap not ('a', 'b', 'c', 'd', True)
