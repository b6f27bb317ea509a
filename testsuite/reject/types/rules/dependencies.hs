{-# LANGUAGE FunctionalDependencies #-}

class Container c e | c -> e where
  insert :: e -> c -> c

instance Container [a] a where
  insert = (:)

-- An instance decides the dependent parameter.
byInstance = insert True "abc"
