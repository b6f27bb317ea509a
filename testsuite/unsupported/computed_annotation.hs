{-# ANN module (1 + 1 :: Int) #-}
