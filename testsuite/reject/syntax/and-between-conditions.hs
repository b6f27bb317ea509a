f a b = a > 0 and b > 0
