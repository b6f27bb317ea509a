{-# LANGUAGE AllowAmbiguousTypes #-}

-- An annotation may be less general than its term.
annotated = (id :: [a] -> [a])

-- Type arguments fix variables in order, and a wildcard skips one.
second = const @_ @Bool

-- A type argument decides an ambiguous variable.
largest :: forall a. (Bounded a, Show a) => String
largest = show (maxBound @a)
largestChar = largest @Char

-- A signature makes a parameter polymorphic, also through ($).
both :: (forall a. a -> a) -> (Bool, Char)
both f = (f True, f 'x')
dollar = both $ \x -> x

-- A field may be polymorphic.
newtype Shower = Shower (forall a. Show a => a -> String)
shown (Shower f) = f True ++ f 'x'

-- A constructor pattern may name its hidden type.
data Some = forall a. (Bounded a, Show a) => Some a
top (Some @a _) = largest @a

-- The first variable of error is a representation.
failed = error @_ @Int "none"
