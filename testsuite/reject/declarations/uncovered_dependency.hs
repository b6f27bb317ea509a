{-# LANGUAGE FunctionalDependencies #-}
class Container c e | c -> e

instance Container Bool e
