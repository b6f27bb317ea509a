data Box = forall a. Box a

open (Box x) = x
