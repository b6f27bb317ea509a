increment xs = [x | x <- xs] + 1
