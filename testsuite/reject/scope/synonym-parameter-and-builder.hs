{-# LANGUAGE PatternSynonyms #-}
pattern Some x <- Just _

pattern One <- 1 where
  Two = 2

pattern Three :: Int
