{-# COMPLETE Just #-}
