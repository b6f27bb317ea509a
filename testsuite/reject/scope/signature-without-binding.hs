double :: Int -> Int
doubel n = 2 * n

four = double 2
