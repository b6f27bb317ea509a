{-# LANGUAGE TypeFamilies #-}

import Data.Kind

type family Element (c :: Type) :: Type

-- An equation's right side has the family's result kind.
type instance Element [a] = Maybe

-- Its arguments have the kinds of the family's parameters.
type instance Element Maybe = Int
