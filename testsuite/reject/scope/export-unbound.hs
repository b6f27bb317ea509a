module Shapes (area, Shape) where
