{-# LANGUAGE DataKinds #-}
import Data.Kind (Type)
import Data.Proxy

data Peano = Zero | Next Peano

type Tagged :: forall k -> k -> Type
data Tagged k a = Tagged

data Phantom (a :: k)

ticked :: Proxy ('Next 'Zero ': '[ 'Zero])
ticked = Proxy

unticked :: Proxy (Next Zero : [Zero, Zero])
unticked = Proxy

literals :: Proxy '(0x10, "text", 'c')
literals = Proxy

applied :: Phantom @Peano Zero -> Phantom @_ Zero -> Tagged Peano Zero
applied _ _ = Tagged
