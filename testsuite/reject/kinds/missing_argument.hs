first :: Maybe -> Int
first _ = 0
