scaled n = n * -1
