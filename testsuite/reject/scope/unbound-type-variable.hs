data Box = Box a
type Pair a = (a, b)
