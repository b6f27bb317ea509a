constant :: a -> Bool
constant _ = both

-- Outside the group of `constant`, so `pick` is generalised before it is used twice.
pick x = constant x `seq` x

both = pick True && pick 'a' == 'a'
