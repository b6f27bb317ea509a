data Box a = Box a

instance Functor Box where
  fmap f (Box x) = Box x
