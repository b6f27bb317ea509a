-- A let does not generalise the type of an outer parameter.
outer x = let y = x in (not y, y ++ "!")

-- A pattern binding has the type of its right side.
(first, second) = "ab"

-- A local signature is checked.
local = let { n :: Bool; n = 'n' } in n

-- The monomorphism restriction keeps a local constrained variable at one type.
restricted = let add = (+) in (add (1 :: Int) 2, add (1 :: Double) 2)

-- Recursion at another type needs a signature.
nest x = nest [x]
