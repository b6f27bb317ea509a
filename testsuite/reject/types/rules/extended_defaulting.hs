{-# LANGUAGE ExtendedDefaultRules #-}

class Blank a where
  blank :: a
  isBlank :: a -> Bool

-- Even the extended rules need a numeric or an interactive class.
check :: Bool
check = isBlank blank
