data Colour = Red | Green

name = show Red
