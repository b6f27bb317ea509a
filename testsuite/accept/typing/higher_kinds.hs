newtype Fix f = In (f (Fix f))
data Rose f a = Rose a (f (Rose f a))

cata algebra (In layer) = algebra (fmap (cata algebra) layer)
root (Rose label _) = label
