-- Without `forall`, `a` is not in scope in the definition.
parse :: Read a => String -> a
parse = read @a
