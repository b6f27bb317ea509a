first whole @(x, y) = x
