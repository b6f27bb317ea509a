{-# LANGUAGE OverlappingInstances #-}
class Describe a where describe :: a -> String
instance Describe [a] where describe _ = "a list"
instance Describe [Char] where describe = id

greeting = describe "hello"
