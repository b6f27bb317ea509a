{-# LANGUAGE TypeFamilies #-}
type family Element c

class Container c

instance Container [a] where
  type Element [a] = a
