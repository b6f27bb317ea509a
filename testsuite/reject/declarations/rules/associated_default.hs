{-# LANGUAGE TypeFamilies #-}

-- A default equation has only variables as arguments.
class Keyed a where
  type Key a
  type Key [a] = Int
