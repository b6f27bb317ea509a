-- A generator sees only those before it.
pairs = [(x, y) | x <- [1 .. y], y <- [1 .. 3]]
