{-# LANGUAGE DataKinds, TypeFamilies #-}

import Data.Kind
import Data.Proxy

-- Constructors, lists and tuples are promoted.
data Door (open :: Bool) = Door
close :: Door True -> Door False
close Door = Door
promoted :: Proxy ['(Int, True), '(Char, False)]
promoted = Proxy

-- A kind argument may be written.
data Tagged (a :: k) = Tagged
argument :: Tagged @(Type -> Type) Maybe
argument = Tagged

-- A standalone signature allows recursion at another kind.
type Nest :: k -> Type
data Nest a = Stop | Deeper (Nest Maybe)

-- A kind may depend on an earlier parameter.
type Of :: forall k -> k -> Type
data Of k a = Of
dependent :: Of Bool True
dependent = Of

-- A family and a class may choose by kind.
type IsType :: k -> Bool
type family IsType a where
  IsType @Type _ = True
  IsType _ = False
shut :: Door (IsType Int) -> Door (IsType Maybe)
shut = close
class Arity (a :: k) where
  arity :: Tagged a -> Int
instance Arity (a :: Type) where
  arity _ = 0
instance Arity (f :: Type -> Type) where
  arity _ = 1
one = arity argument
