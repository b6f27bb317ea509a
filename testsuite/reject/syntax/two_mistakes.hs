one = 1 +

fine = ()

two = [1, , 2]
