-- A written kind variable stands for every kind.
data Box (a :: k) = Box a
