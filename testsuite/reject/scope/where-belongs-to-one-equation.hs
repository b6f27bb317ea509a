sign 0 = zero
sign _ = zero + 1 where zero = 0
