newtype Predicate a = Predicate (a -> Bool) deriving Functor
