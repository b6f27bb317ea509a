{-# LANGUAGE DataKinds, TypeFamilies, UndecidableInstances #-}

import Data.Kind
import GHC.TypeLits

type family NotChar a :: Constraint where
  NotChar Char = TypeError (Text "No characters." :$$: Text "Use a string.")
  NotChar a = ()

store :: NotChar a => a -> [a]
store x = [x]

-- A TypeError to which a constraint reduces is reported at the use.
stored :: String
stored = store 'x'
