{-# LANGUAGE DataKinds, TypeFamilies, UndecidableInstances #-}

import Data.Kind
import Data.Proxy
import GHC.TypeLits

-- Arithmetic on literals is carried out.
eight :: Proxy (2 ^ 4 - Div 17 2)
eight = Proxy @8
joined :: Proxy (AppendSymbol "ab" "c")
joined = Proxy @"abc"

-- Each literal is known.
values = (natVal eight, symbolVal joined, charVal (Proxy @'x'))

-- A sum and one operand decide the other.
before :: Proxy (n + 1) -> Proxy n
before _ = Proxy
seven = natVal (before eight)

-- A comparison of literals is decided.
small :: n <= 9 => Proxy n -> ()
small _ = ()
checked = small eight

-- A TypeError does no harm until it is reached.
type family NotChar a :: Constraint where
  NotChar Char = TypeError (Text "No characters")
  NotChar a = ()
store :: NotChar a => a -> [a]
store x = [x]
stored = store True
