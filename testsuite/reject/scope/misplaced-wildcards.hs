{-# LANGUAGE PartialTypeSignatures #-}
data Box = Box _

same :: (_, Eq a) => a -> a
same x = x
