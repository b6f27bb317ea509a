{-# LANGUAGE DefaultSignatures, FunctionalDependencies, UndecidableSuperClasses #-}

-- A subclass gives its superclass.
equal :: Ord a => a -> a -> Bool
equal = (==)

-- A method has the instance's context, and may have a more general signature.
newtype Box a = Box a
instance Eq a => Eq (Box a) where
  (==) :: Eq b => Box b -> Box b -> Bool
  Box x == Box y = x == y

-- Only an instance that takes the default needs the default's context.
class Pretty a where
  pretty :: a -> String
  default pretty :: Show a => a -> String
  pretty = show
instance Pretty Bool
instance Pretty (a -> b) where
  pretty _ = "function"

-- A dependency decides a parameter by an instance, or by another constraint.
class Container c e | c -> e where
  insert :: e -> c -> c
instance Container [a] a where
  insert = (:)
byInstance x = insert x "abc"
byEachOther x y c = insert x (insert y c)

-- With UndecidableSuperClasses, a superclass may be a variable.
class c a => Wrapped c a
unwrapped :: Wrapped Show a => a -> String
unwrapped = show
