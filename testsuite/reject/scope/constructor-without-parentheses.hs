value Just x = x
value Nothing = 0
