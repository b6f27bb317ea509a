{-# LANGUAGE ScopedTypeVariables #-}
-- Each default sees the variables of its own method's signature.
class Container f where
  first :: forall a. f a -> [a]
  second, third :: forall b. b -> f b -> b
  third x _ = (x :: b)
  first _ = ([] :: [a])
  second x _ = (x :: b)

keep x = third x
