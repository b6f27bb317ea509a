data Shape = Circle {radius :: Int} | Square {side :: Int}

grow shape = shape {radius = 2, side = 2}
