module Shapes (Shape (Circle, area)) where

data Shape = Circle

area Circle = 1
