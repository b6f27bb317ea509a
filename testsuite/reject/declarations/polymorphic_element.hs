identities :: [forall a. a -> a]
identities = []
