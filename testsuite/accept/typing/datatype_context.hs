{-# LANGUAGE Haskell2010 #-}
data Eq a => Bag a = Empty | Add a (Bag a)

empty = Empty
top (Add x _) = x
top Empty = error "empty"
