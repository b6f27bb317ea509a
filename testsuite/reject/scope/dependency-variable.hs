{-# LANGUAGE FunctionalDependencies #-}
class Convert a b | a -> c
