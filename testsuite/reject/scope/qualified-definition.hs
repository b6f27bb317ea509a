module Shapes where

Shapes.sides = 4
