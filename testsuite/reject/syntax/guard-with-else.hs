f n | n > 0 = 1
    | else = 0
