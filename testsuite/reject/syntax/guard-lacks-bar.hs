f n | n > 0 = "a"
    otherwise = "b"
