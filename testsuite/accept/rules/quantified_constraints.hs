{-# LANGUAGE QuantifiedConstraints #-}

-- A given quantified constraint serves at each type that meets its premise.
display :: (forall a. Show a => Show (f a)) => f Int -> f [Bool] -> String
display x y = show x ++ show y

-- A wanted one is met by an instance.
shown = display Nothing Nothing

-- It may be a superclass.
class (forall a. Monoid (f a)) => Joinable f
instance Joinable []
doubled :: Joinable f => f a -> f a
doubled x = x <> x
