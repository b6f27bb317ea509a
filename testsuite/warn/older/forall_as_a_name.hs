forall :: [a] -> (a -> Bool) -> Bool
forall = flip all
