type Point = Point Int Int
