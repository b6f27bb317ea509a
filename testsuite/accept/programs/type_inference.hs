-- Infers simple types for lambda terms, with most signatures left for the checker to find.
module Main (main) where

import Control.Monad (join, liftM2, liftM3, zipWithM_)
import Control.Monad.Except
import Control.Monad.Reader
import Control.Monad.State.Strict
import Data.IntMap.Strict qualified as IntMap
import Data.Set qualified as Set

data Term = Var String | Lam String Term | Term :@ Term | Truth Bool | If Term Term Term

data Ty = Meta Int | Boolean | Ty :-> Ty deriving (Eq, Ord)

infixl 9 :@
infixr 5 :->

data Solver = Solver {supply :: Int, solved :: IntMap.IntMap Ty}

instance Show Ty where
  showsPrec _ (Meta n) = showChar 't' . shows n
  showsPrec _ Boolean = showString "Bool"
  showsPrec outer (a :-> b) = showParen (outer > 5) (showsPrec 6 a . showString " -> " . showsPrec 5 b)

metas (Meta n) = Set.singleton n
metas Boolean = Set.empty
metas (a :-> b) = metas a <> metas b

fresh :: MonadState Solver m => m Ty
fresh = state (\solver -> (Meta (supply solver), solver {supply = supply solver + 1}))

resolve ty@(Meta n) = gets (IntMap.lookup n . solved) >>= maybe (pure ty) resolve
resolve (a :-> b) = (:->) <$> resolve a <*> resolve b
resolve ty = pure ty

unify left right = join (liftM2 go (resolve left) (resolve right))
  where
    go a b | a == b = pure ()
    go (Meta n) ty = bind n ty
    go ty (Meta n) = bind n ty
    go (a :-> b) (c :-> d) = zipWithM_ unify [a, b] [c, d]
    go a b = throwError ("cannot match " ++ show a ++ " with " ++ show b)

bind n ty
  | n `Set.member` metas ty = throwError ("infinite type " ++ show ty)
  | otherwise = modify (\solver -> solver {solved = IntMap.insert n ty (solved solver)})

infer (Var x) = asks (lookup x) >>= maybe (throwError ("unbound " ++ x)) pure
infer (Truth _) = pure Boolean
infer (Lam x body) = do
  parameter <- fresh
  (parameter :->) <$> local ((x, parameter) :) (infer body)
infer (f :@ a) = do
  (function, argument, result) <- liftM3 (,,) (infer f) (infer a) fresh
  result <$ unify function (argument :-> result)
infer (If c t e) = do
  infer c >>= unify Boolean
  branch <- infer t
  branch <$ (infer e >>= unify branch)

typeOf term = runExcept (evalStateT (runReaderT (infer term >>= resolve) []) (Solver 0 IntMap.empty))

main = mapM_ (putStrLn . either id show . typeOf)
  [Lam "f" (Lam "x" (Var "f" :@ (Var "f" :@ Var "x"))), Lam "x" (Var "x" :@ Var "x")]
