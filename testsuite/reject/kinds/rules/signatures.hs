{-# LANGUAGE DataKinds #-}

import Data.Kind
import Data.Proxy
import GHC.TypeLits

data Door (open :: Bool) = Door
data Tagged (a :: k) = Tagged

-- A promoted constructor has its data type as its kind.
door :: Door Nothing -> ()
door _ = ()

-- A promoted constructor has no values.
true :: True -> ()
true _ = ()

-- The elements of a promoted list have one kind.
list :: Proxy [Int, Maybe] -> ()
list _ = ()

-- Arithmetic is on numbers.
added :: Proxy (1 + "one") -> ()
added _ = ()

-- A kind argument fixes the kind of the next one.
argument :: Tagged @Type Maybe -> ()
argument _ = ()

-- Only a polymorphic kind takes a kind argument.
surplus :: Maybe @Type Int -> ()
surplus _ = ()

-- A kind annotation is checked.
annotated :: (Maybe :: Type) -> ()
annotated _ = ()

-- The sides of ~ have one kind.
equal :: Maybe ~ Int => ()
equal = ()

data Shown = forall a. Show a => Shown a

-- A constructor with a context is not promoted.
shown :: Proxy ('Shown True) -> ()
shown _ = ()
