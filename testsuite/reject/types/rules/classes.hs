data Box a = Box a

-- A default method has only the class's own context.
class Named a where
  nameOf :: a -> String
  nameOf x = show x

-- A method has only the instance's context.
instance Eq (Box a) where
  Box x == Box y = x == y

-- An instance's context is needed at each use.
shown = show [not]

-- A superclass does not give its subclass.
smaller :: Eq a => a -> a -> Bool
smaller x y = x < y

-- A method's signature in an instance is at least as general as the class's.
instance Functor Box where
  fmap :: (a -> a) -> Box a -> Box a
  fmap f (Box x) = Box (f x)
