import Data.List (unsnoc)

unsnoc xs = (init xs, last xs)

front = fst . unsnoc
