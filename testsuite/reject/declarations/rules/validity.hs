{-# LANGUAGE TypeFamilies #-}

import Data.Proxy

type family Element c
type Apply f = f Int
type Twice a = (a, a)

-- A family has all its arguments.
family :: Proxy Element -> ()
family _ = ()

-- Without LiberalTypeSynonyms, so has a synonym that is given to another.
synonym :: Apply Twice -> ()
synonym _ = ()

-- A family's argument has no forall.
polymorphic :: Element (forall a. a) -> ()
polymorphic _ = ()

-- A quantified constraint needs its extension.
quantified :: (forall a. Show (f a)) => f Int -> ()
quantified _ = ()

-- The type of a value has no visible forall.
visible :: forall a -> a -> a
visible = undefined
