import Data.List

data List a = Nil | Cons a (List a)

unsnoc xs = (init xs, last xs)

front = fst . unsnoc
