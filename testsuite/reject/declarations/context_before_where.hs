{-# LANGUAGE DatatypeContexts #-}
data Eq a => Key a where Key :: a -> Key a
