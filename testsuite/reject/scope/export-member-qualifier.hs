module Shapes (Shape (Other.Circle)) where

data Shape = Circle
