sign n = if n < 0 then -1
