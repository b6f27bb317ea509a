{-# LANGUAGE AllowAmbiguousTypes, DataKinds, FunctionalDependencies, GADTs #-}
{-# LANGUAGE TypeFamilies, UndecidableInstances #-}
-- Lists with a type for each element, and records with named fields built from them.
module Main (main) where

import Data.Kind (Constraint, Type)
import Data.List (intercalate)
import Data.Proxy
import GHC.TypeLits

data HList (ts :: [Type]) where
  HNil :: HList '[]
  (:#) :: t -> HList ts -> HList (t : ts)

infixr 5 :#

type All :: (k -> Constraint) -> [k] -> Constraint
type family All c ts where
  All _ '[] = ()
  All c (t : ts) = (c t, All c ts)

type family (xs :: [k]) ++ (ys :: [k]) :: [k] where
  '[] ++ ys = ys
  (x : xs) ++ ys = x : (xs ++ ys)

type family Length (ts :: [k]) :: Nat where
  Length '[] = 0
  Length (_ : ts) = 1 + Length ts

type family Function ts r where
  Function '[] r = r
  Function (t : ts) r = t -> Function ts r

collect :: forall c ts r. All c ts => (forall t. c t => t -> r) -> HList ts -> [r]
collect _ HNil = []
collect f (x :# xs) = f x : collect @c f xs

instance All Show ts => Show (HList ts) where
  show xs = "{" ++ intercalate ", " (collect @Show show xs) ++ "}"

instance All Eq ts => Eq (HList ts) where
  HNil == HNil = True
  (x :# xs) == (y :# ys) = x == y && xs == ys

append :: HList xs -> HList ys -> HList (xs ++ ys)
append HNil ys = ys
append (x :# xs) ys = x :# append xs ys

count :: forall ts. KnownNat (Length ts) => HList ts -> Integer
count _ = natVal (Proxy @(Length ts))

call :: Function ts r -> HList ts -> r
call result HNil = result
call f (x :# xs) = call (f x) xs

newtype (name :: Symbol) := a = Field a

instance (KnownSymbol name, Show a) => Show (name := a) where
  show (Field x) = symbolVal (Proxy @name) ++ " = " ++ show x

field :: forall name a. a -> name := a
field = Field

class Has (name :: Symbol) ts a | name ts -> a where
  get :: HList ts -> a

instance {-# OVERLAPPING #-} Has name (name := a : ts) a where
  get (Field x :# _) = x

instance Has name ts a => Has name (other : ts) a where
  get (_ :# rest) = get @name rest

greeting person = "Hello, " ++ get @"name" person

ada = field @"name" "Ada" :# field @"born" (1815 :: Int) :# HNil

longer = append ada (field @"poet" False :# HNil)

main :: IO ()
main = do
  putStrLn (greeting longer)
  print (longer, count longer, get @"born" ada + 1)
  putStrLn (call replicate ((3 :: Int) :# 'x' :# HNil))
  print ((True :# HNil) == (False :# HNil))
