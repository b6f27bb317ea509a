{-# LANGUAGE GADTs #-}

import Data.Type.Equality

same :: a ~ b => a -> b -> ()
same _ _ = ()

alike :: a ~~ b => p a -> q b -> ()
alike _ _ = ()

-- A wanted ~ needs equal types.
unequal = same True 'x'

-- So does a wanted ~~.
unlike = alike (Just True) "x"

-- A given equality says nothing of a third variable.
third :: a ~ b => a -> b -> c
third x _ = x

-- Refl proves only what holds.
proof :: a :~: b
proof = Refl
