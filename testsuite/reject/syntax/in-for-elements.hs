f xs = [x | x in xs]
g xs = [x for x in xs]
h x xs = if x in xs then 1 else 0
