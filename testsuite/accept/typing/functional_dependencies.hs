{-# LANGUAGE FunctionalDependencies #-}
class Container c e | c -> e where
  insert :: e -> c -> c

instance Container [a] a where
  insert = (:)

insertTwo x y container = insert x (insert y container)
word x = insert x "ord"
