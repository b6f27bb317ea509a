{-# ANN missing "note" #-}
