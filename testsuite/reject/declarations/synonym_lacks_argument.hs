type Pair a = (a, a)

newtype Wrap f = Wrap (f Int)

wrapped :: Wrap Pair
wrapped = undefined
