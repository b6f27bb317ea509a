{-# LANGUAGE TypeFamilyDependencies #-}
type family F a = r | a -> r
type family G a = a | a -> a
type family H a = r | r -> b
