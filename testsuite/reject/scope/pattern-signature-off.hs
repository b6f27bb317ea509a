{-# LANGUAGE NoScopedTypeVariables #-}
same (x :: Int) = x
