{-# LANGUAGE ParallelListComp #-}
twice = [x | x <- "ab" | x <- "cd"]
apart = [y | x <- "ab" | y <- [x]]
