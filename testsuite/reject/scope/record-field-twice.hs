data Point = Point {x :: Int, y :: Int}

move p = p {x = 1, x = 2}
