type Forest = [Tree]
type Tree = (Int, Forest)
