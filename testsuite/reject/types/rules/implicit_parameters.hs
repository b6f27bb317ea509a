{-# LANGUAGE ImplicitParams #-}

padded :: (?width :: Int) => String -> String
padded = take ?width

-- The nearest binding gives a parameter its type.
mistyped :: String
mistyped = let ?width = True in padded "x"
