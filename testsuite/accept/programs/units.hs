{-# LANGUAGE DerivingStrategies #-}
-- Quantities and records of fixed width, told apart by types that have no values.
module Main (main) where

import Data.Kind (Constraint, Type)
import Data.Proxy
import Data.Word

data Metre deriving (Eq, Show)
data Second
data a / b

infixl 7 /.

type Quantity :: forall k. k -> Type -> Type
newtype Quantity unit a = Quantity a
  deriving newtype (Eq, Ord, Num)
  deriving stock (Functor, Foldable, Traversable)

type Unit :: Type -> Constraint
class Unit unit where
  symbol :: proxy unit -> String

instance Unit Metre where symbol _ = "m"
instance Unit Second where symbol _ = "s"

instance (Unit a, Unit b) => Unit (a / b) where
  symbol _ = symbol (Proxy :: Proxy a) ++ "/" ++ symbol (Proxy @b)

instance (Unit unit, Show a) => Show (Quantity unit a) where
  show :: Quantity unit a -> String
  show (Quantity amount) = show amount ++ " " ++ symbol (Proxy @unit)

(/.) :: Fractional a => Quantity top a -> Quantity bottom a -> Quantity (top / bottom) a
Quantity a /. Quantity b = Quantity (a / b)

impossible :: Metre -> a
impossible metre = case metre of {}

type Enumerable a = (Bounded a, Enum a)

everything :: forall a. Enumerable a => [a]
everything = [minBound @a ..]

class Width a where
  width :: Proxy a -> Int

instance Width Word8 where width = const 1
instance Width Bool where width proxy = length (map (`asProxyTypeOf` proxy) everything) `div` 2
instance (Width a, Width b) => Width (a, b) where width _ = width @a Proxy + width @b Proxy

sizeOfAll :: forall a t. (Width a, Foldable t) => t a -> Int
sizeOfAll records = length records * width (Proxy :: Proxy a)

cubeRoot :: Double -> Double
cubeRoot x = x ** recip 3

main :: IO ()
main = do
  let distance = Quantity 0x1.8p4 :: Quantity Metre Double
      time = Quantity 2 :: Quantity Second Double
  print (fmap cubeRoot (distance + 3) /. time /. time)
  print (sizeOfAll (zip (everything @Word8) (cycle [True, False])), read @Int "7")
