data Shape = Circle Double | Square Double

area (Cirle r) = pi * r * r
area (Square s) = s * s

unit = Shape
