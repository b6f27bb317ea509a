class Sized a where
  size :: a -> Int

instance Sized Integer where
  size _ = 1

-- A variable with a class from outside the libraries is not defaulted.
ownClass :: Int
ownClass = size 3

-- Without ExtendedDefaultRules, defaulting needs a numeric class.
noNumber :: String
noNumber = show []

-- The default type must be in every class.
noCandidate :: String
noCandidate = show (div 1 2 / 3)
