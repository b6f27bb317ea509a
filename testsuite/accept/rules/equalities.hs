{-# LANGUAGE GADTs #-}

import Data.Type.Equality

-- A given equality is symmetric and transitive.
chain :: (a ~ b, c ~ b) => a -> c
chain x = x

-- It splits at a constructor, and carries constraints.
inside :: ([a] ~ [b], Show a) => a -> b -> String
inside _ y = show y

-- A wanted equality decides a type.
decided = chain 'x'

-- A given ~~ equates the kinds as well.
kinds :: forall j k (a :: j) (b :: k). a :~~: b -> j :~: k
kinds HRefl = Refl

-- A wanted ~~ is met by equal types.
alike :: a ~~ b => p a -> q b -> ()
alike _ _ = ()
met = alike (Just 'x') "x"
