lookup key = key

found = lookup 1
