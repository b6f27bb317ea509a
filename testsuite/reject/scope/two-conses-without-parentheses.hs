pairs x:xs y:ys = (x, y)
