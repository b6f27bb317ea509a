{-# LANGUAGE DefaultSignatures #-}

class Pretty a where
  pretty :: a -> String
  default pretty :: Show a => a -> String
  pretty = show

data Colour = Red

-- An instance that takes the default needs the default's context.
instance Pretty Colour
