count [] = 0
other = 1
count (_ : rest) = 1 + count rest
