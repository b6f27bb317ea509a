outer x = x where x :: Int
