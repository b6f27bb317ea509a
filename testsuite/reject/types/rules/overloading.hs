{-# LANGUAGE DataKinds, ImplicitParams, PatternSynonyms #-}

import Data.Proxy
import GHC.TypeLits

-- Negation needs a number.
negated = -True

-- A whole literal needs Num.
whole :: Char
whole = 1

-- A literal with a point needs Fractional.
half :: Int
half = 0.5

-- A range needs Enum.
range = ["a" .. "z"]

-- A numeric pattern needs Eq.
isZero :: Num a => a -> Bool
isZero 0 = True

-- A do block needs Monad.
onlyFunctor :: Functor f => f a -> f a
onlyFunctor action = do { _ <- action; action }

-- The value of a variable needs KnownNat.
value :: forall (n :: Nat). Proxy n -> Integer
value p = natVal p

pattern Zero :: (Eq a, Num a) => a
pattern Zero = 0

-- A match on a pattern synonym needs its required context.
isNought :: a -> Bool
isNought Zero = True

-- A signature lists the implicit parameters that its body uses.
unlisted :: String
unlisted = take ?width "x"
