(empty :: [a]) = []
