type Printable a = (Show a, Ord a)

largest :: Printable a => [a] -> String
largest = show . maximum
