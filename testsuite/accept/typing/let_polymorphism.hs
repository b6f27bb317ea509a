pair = let identity x = x in (identity 'a', identity True)

keepsOuter x = let first y = x in (first 1, first "one")
