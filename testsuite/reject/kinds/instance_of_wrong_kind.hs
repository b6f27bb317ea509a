data Box a = Box a

instance Functor (Box a)
