{-# LANGUAGE ImplicitParams, TypeFamilies #-}

import Data.Typeable

type family Element c
class Sized a
data Pet

-- An instance's head has no family.
instance Sized (Element a)

-- Without UndecidableInstances, its context is smaller than its head.
instance Sized (a, a) => Sized (Maybe a)

-- Its context has no implicit parameter.
instance (?width :: Int) => Sized Bool

-- Nobody writes an instance of Typeable.
instance Typeable Pet

-- Nor one of equality.
instance Pet ~ Int
