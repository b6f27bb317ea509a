{-# LANGUAGE PatternSynonyms #-}

-- A pattern synonym is not defined by itself.
pattern Ones <- 1 : Ones
