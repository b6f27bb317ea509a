{-# LANGUAGE ImplicitParams #-}
indent :: (?width :: Int) => String -> String
indent line = replicate ?width ' ' ++ line

twice :: (?width :: Int) => String -> String
twice line = let ?width = 2 * ?width in indent line

narrow = indent "text" where ?width = 1
