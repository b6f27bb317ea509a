{-# LANGUAGE NegativeLiterals, StrictData #-}
data Range = Range {low :: Int, high :: ~Int}

below x = Range -1 (x-1)
