{-# LANGUAGE FunctionalDependencies, UndecidableInstances #-}

import Data.Proxy

-- The class takes any kind, and the instance's context decides the result only at `Type`.
class Next a b | a -> b where
  next :: Proxy a -> Proxy b
  next _ = Proxy

class Plain a b | a -> b where
  plain :: a -> b
instance Plain Int Bool where
  plain = even

instance Plain a b => Next a b

following = next (Proxy :: Proxy Int)
