data Point = Point Int Int

first (Point x) = x
