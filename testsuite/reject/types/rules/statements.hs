-- All statements are in one monad.
twoMonads = do { line <- getLine; Just line }

-- The last statement is an action.
plainLast :: IO Bool
plainLast = do { line <- getLine; null line }

-- A let statement does not run an action.
notRun = do { let { line = getLine }; putStrLn line }

-- A generator draws from a list.
generator = [x | x <- Just 'x']

-- A comprehension's filter is a Bool.
filtered = [x | x <- "abc", x]
