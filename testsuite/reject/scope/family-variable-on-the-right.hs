{-# LANGUAGE TypeFamilies #-}
class Container c where
  type Element c

instance Container [a] where
  type Element [_] = a
