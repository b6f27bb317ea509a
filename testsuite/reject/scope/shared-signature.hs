-- The mistake is reported once, not once for each name.
low, high :: Itn
low = 0
high = 9
