{-# LANGUAGE QuantifiedConstraints #-}

data Opaque a = Opaque

display :: (forall a. Show a => Show (f a)) => f Int -> String
display = show

-- A wanted quantified constraint needs an instance.
opaque = display Opaque

-- A given one has its own premise to meet.
premise :: (forall a. Show a => Show (f a)) => f b -> String
premise x = show x
