{-# LANGUAGE StrictData #-}
data Range = Range {low :: Int, high :: ~Int}

open = Range {high = 1}
