-- An annotation is checked.
annotated = ('x' :: Bool)

-- An annotation's variable stands for every type.
general = (not :: a -> a)

-- A type argument fixes the first variable.
applied = show @Bool 'x'

-- A function takes no more type arguments than it has variables.
surplus = not @Bool True

-- A variable in braces takes no type argument.
inferred :: forall {a}. a -> a
inferred x = x
braced = inferred @Bool True
