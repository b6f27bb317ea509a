equal x x = True
