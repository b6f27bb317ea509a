{-# LANGUAGE DerivingStrategies, LambdaCase #-}
-- A small functional language with references, run on a stack of monad transformers.
module Main (main) where

import Control.Monad (liftM2)
import Control.Monad.Except
import Control.Monad.Identity
import Control.Monad.Reader
import Control.Monad.State
import Control.Monad.Writer
import Data.IntMap qualified as IntMap
import Data.Map (Map)
import Data.Map qualified as Map

data Expr
  = Lit Integer
  | Var String
  | Lam String Expr
  | App Expr Expr
  | Add Expr Expr
  | IfZero Expr Expr Expr
  | New Expr
  | Load Expr
  | Store Expr Expr
  | Print Expr
  | Try Expr Expr
  deriving stock (Eq, Show)

data Value = Number Integer | Closure Env String Expr | Address Int

type Env = Map String Value
type Heap = IntMap.IntMap Value

data Failure = Unbound String | Expected String | Dangling Int deriving (Eq, Show)

newtype Eval a = Eval (ReaderT Env (ExceptT Failure (WriterT [String] (StateT Heap Identity))) a)
  deriving newtype (Functor, Applicative, Monad)
  deriving newtype (MonadReader Env, MonadError Failure, MonadWriter [String], MonadState Heap)

instance Show Value where
  show = \case
    Number n -> show n
    Closure _ x _ -> "<function of " ++ x ++ ">"
    Address a -> '@' : show a

runEval :: Eval a -> (Either Failure a, [String])
runEval (Eval m) = runIdentity (evalStateT (runWriterT (runExceptT (runReaderT m Map.empty))) mempty)

orFail :: MonadError e m => Maybe a -> e -> m a
orFail found failure = maybe (throwError failure) pure found

allocate :: MonadState Heap m => Value -> m Int
allocate value = do
  next <- gets IntMap.size
  modify (IntMap.insert next value)
  return next

number, address :: Expr -> Eval Integer
number e = eval e >>= \case
  Number n -> pure n
  _ -> throwError (Expected "a number")
address e = eval e >>= \case
  Address a -> pure (toInteger a)
  _ -> throwError (Expected "an address")

eval :: Expr -> Eval Value
eval (Lit n) = pure (Number n)
eval (Var x) = asks (Map.lookup x) >>= (`orFail` Unbound x)
eval (Lam x body) = asks (\env -> Closure env x body)
eval (App f a) = do
  function <- eval f
  argument <- eval a
  case function of
    Closure env x body -> local (const (Map.insert x argument env)) (eval body)
    _ -> throwError (Expected "a function")
eval (Add a b) = Number <$> liftM2 (+) (number a) (number b)
eval (IfZero c t e) = number c >>= \n -> eval (if n == 0 then t else e)
eval (New e) = Address <$> (allocate =<< eval e)
eval (Load e) = do
  a <- fromInteger <$> address e
  found <- gets (IntMap.lookup a)
  found `orFail` Dangling a
eval (Store target e) = do
  a <- fromInteger <$> address target
  value <- eval e
  value <$ modify' (IntMap.insert a value)
eval (Print e) = eval e >>= \value -> value <$ tell [show value]
eval (Try e handler) = eval e `catchError` \failure -> tell [show failure] >> eval handler

main :: IO ()
main = do
  let program = App (Lam "r" (Print (Try (Load (Var "s")) (Load (Var "r"))))) (New (Lit 1))
      (result, output) = runEval (eval program)
  mapM_ putStrLn output
  either print print result
