module Shapes (Circle) where

data Shape = Circle
