{-# LANGUAGE DataKinds #-}

import Data.Proxy
import GHC.TypeLits

-- Addition is not known to commute.
swapped :: Proxy m -> Proxy n -> Proxy (m + n) -> Proxy (n + m)
swapped _ _ p = p

-- A comparison must hold.
small :: n <= 3 => Proxy n -> ()
small _ = ()
large = small (Proxy @4)

-- Promoted lists of two lengths differ.
short :: Proxy '[Int, Bool]
short = Proxy @'[Int]
