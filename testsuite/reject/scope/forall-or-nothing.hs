first :: forall a. a -> b -> a
first x _ = x
