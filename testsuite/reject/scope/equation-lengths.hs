add 0 = id
add n 0 = n
add n m = n + m
