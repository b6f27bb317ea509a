!answer = 42
