data Colour = Red deriving Ord
