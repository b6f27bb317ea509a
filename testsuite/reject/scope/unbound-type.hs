size :: Strng -> Just
size _ = undefined
