Twice 0 = 0
Twice n = 2 * n

four = Twice 2
