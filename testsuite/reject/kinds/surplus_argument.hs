data Box = Box (Int Bool)
