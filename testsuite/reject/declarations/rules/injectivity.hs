{-# LANGUAGE TypeFamilyDependencies #-}

-- Two equations of an injective family have different results.
type family Code a = r | r -> a where
  Code Int = Bool
  Code Char = Bool

-- The result mentions each variable that it is to decide.
type family Shape a = r | r -> a where
  Shape [a] = Int
