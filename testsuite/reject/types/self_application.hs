twice f = f f
