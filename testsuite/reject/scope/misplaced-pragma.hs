{-# MINIMAL same #-}
same x = x
