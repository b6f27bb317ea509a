data Shape = Circle {size :: Double} | Square {size :: Int}
