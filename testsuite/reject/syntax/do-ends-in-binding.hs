main = do
  putStrLn "Name?"
  name <- getLine
