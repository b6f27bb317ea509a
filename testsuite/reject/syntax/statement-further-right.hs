main = do
  x <- getLine
   putStrLn x
