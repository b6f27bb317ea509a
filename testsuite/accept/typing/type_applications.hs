number = read @Int
second = either @_ @Bool
mapped = fmap @Maybe @Char
