data Point = Point {x :: !Int, y :: Int}

origin = Point {y = 0}
