default (Int)
default (Double)
