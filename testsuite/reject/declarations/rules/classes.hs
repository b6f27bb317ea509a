{-# LANGUAGE DefaultSignatures, TypeFamilies #-}

-- A default signature differs from the method's only in its context.
class Pretty a where
  pretty :: a -> String
  default pretty :: Show a => a -> Int
  pretty = length . show

-- Without UndecidableSuperClasses, a superclass is no variable.
class c a => Wrapped c a

-- An associated family mentions a variable of its class.
class Keyed a where
  type Key b
