size :: Show a => Int
size = 0
