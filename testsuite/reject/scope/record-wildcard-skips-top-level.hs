{-# LANGUAGE RecordWildCards #-}
data Point = Point {x :: !Int}

origin = Point {..}
