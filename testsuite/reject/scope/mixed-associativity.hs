joined = x <+ x +> x
  where
    infixl 5 <+
    infixr 5 +>
    a <+ _ = a
    _ +> b = b
    x = 1
