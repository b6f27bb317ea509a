default (Int, Float)

whole = 2 ^ 3
part = 1.5
