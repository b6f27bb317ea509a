default (Bool)
