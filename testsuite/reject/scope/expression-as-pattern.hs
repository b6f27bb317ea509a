small [1 .. n] = n
negative (-x) = x
