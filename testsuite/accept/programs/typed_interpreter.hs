{-# LANGUAGE DataKinds, GADTs, LambdaCase #-}
-- A checker that turns untyped terms into typed ones, whose evaluation cannot go wrong.
module Main (main) where

import Data.Kind (Type)
import Data.Type.Equality

data Ty a where
  Number :: Ty Int
  Truth :: Ty Bool
  (:->) :: Ty a -> Ty b -> Ty (a -> b)

infixr 5 :->

deriving instance Show (Ty a)

instance TestEquality Ty where
  testEquality Number Number = Just Refl
  testEquality Truth Truth = Just Refl
  testEquality (a :-> b) (c :-> d) = do
    Refl <- testEquality a c
    Refl <- testEquality b d
    pure Refl
  testEquality _ _ = Nothing

type Index :: [Type] -> Type -> Type
data Index scope a where
  Here :: Index (a : scope) a
  There :: Index scope a -> Index (b : scope) a

data Term scope a where
  Literal :: Int -> Term scope Int
  Variable :: Index scope a -> Term scope a
  Lambda :: Term (a : scope) b -> Term scope (a -> b)
  Apply :: Term scope (a -> b) -> Term scope a -> Term scope b
  Less :: Term scope Int -> Term scope Int -> Term scope Bool

data Values scope where
  None :: Values '[]
  (:&) :: a -> Values scope -> Values (a : scope)

fetch :: Index scope a -> Values scope -> a
fetch Here (x :& _) = x
fetch (There i) (_ :& rest) = fetch i rest

eval :: Values scope -> Term scope a -> a
eval values = \case
  Literal n -> n
  Variable i -> fetch i values
  Lambda body -> \x -> eval (x :& values) body
  Apply f x -> eval values f (eval values x)
  Less x y -> eval values x < eval values y

data Raw = Lit Int | Var String | forall a. Lam String (Ty a) Raw | Raw :@ Raw | Raw :< Raw

data Scope scope where
  Empty :: Scope '[]
  Bind :: String -> Ty a -> Scope scope -> Scope (a : scope)

data Typed f = forall a. Ty a ::: f a

resolve :: String -> Scope scope -> Either String (Typed (Index scope))
resolve name Empty = Left ("unbound: " ++ name)
resolve name (Bind bound ty outer)
  | name == bound = Right (ty ::: Here)
  | otherwise = (\(found ::: i) -> found ::: There i) <$> resolve name outer

check :: Scope scope -> Ty a -> Raw -> Either String (Term scope a)
check scope wanted raw = do
  found ::: term <- infer scope raw
  case testEquality wanted found of
    Just Refl -> Right term
    Nothing -> Left (show found ++ " is not " ++ show wanted)

infer :: Scope scope -> Raw -> Either String (Typed (Term scope))
infer _ (Lit n) = Right (Number ::: Literal n)
infer scope (Var name) = do
  ty ::: i <- resolve name scope
  pure (ty ::: Variable i)
infer scope (Lam name from body) = do
  to ::: term <- infer (Bind name from scope) body
  pure ((from :-> to) ::: Lambda term)
infer scope (f :@ x) =
  infer scope f >>= \case
    (from :-> to) ::: function -> (to :::) . Apply function <$> check scope from x
    ty ::: _ -> Left (show ty ++ " is no function")
infer scope (x :< y) = (Truth :::) <$> (Less <$> check scope Number x <*> check scope Number y)

run ty raw = eval None <$> check Empty ty raw

main :: IO ()
main = do
  let isSmall = Lam "n" Number (Var "n" :< Lit 10)
  print (run Truth (isSmall :@ Lit 3))
  print (run Number (isSmall :@ isSmall))
