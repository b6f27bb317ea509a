-- An argument has the type of the parameter.
argument = not 'x'

-- Only a function can be applied.
surplus = not True False

-- A left section supplies the first argument.
left = ('x' &&)

-- A right section supplies the second argument.
right = (`replicate` 'x') True

-- A lambda is a function.
lambda :: Bool
lambda = \x -> x

-- A string is a list of characters.
word :: [Bool]
word = "yes"

-- The elements of a list have one type.
mixed = [True, 'x']

-- A tuple has a fixed number of parts.
pair :: (Bool, Bool)
pair = (True, False, True)
