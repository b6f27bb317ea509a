{-# LANGUAGE ImplicitParams #-}

import GHC.Stack

-- A use needs a constraint.
padded :: (?width :: Int) => [a] -> [a]
padded text = take ?width text

-- A binding meets it.
bound = let ?width = 3 in padded "abcdef"

-- An inner binding hides an outer one, and may have another type.
inner :: (?width :: Int) => Bool
inner = let ?width = ?width > 0 in not ?width

-- A call stack needs no binding.
trace :: HasCallStack => String
trace = prettyCallStack callStack
traced = length trace
