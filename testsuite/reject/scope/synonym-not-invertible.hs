{-# LANGUAGE PatternSynonyms #-}
pattern Head x = x : _

pattern First x = (x, y)
