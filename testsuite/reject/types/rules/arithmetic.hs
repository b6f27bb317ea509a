{-# LANGUAGE DataKinds #-}

import Data.Proxy
import GHC.TypeLits

-- Arithmetic on literals is carried out.
five :: Proxy (2 + 2)
five = Proxy @5

-- Different symbols are different types.
named :: Proxy "left"
named = Proxy @"right"
