limit = 10

{-# RULES "limit" forall xs. take limit xs = xs #-}
