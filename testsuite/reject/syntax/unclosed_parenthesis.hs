total = sum (map abs [1, 2]

fine = not True
