{-# LANGUAGE LambdaCase, UndecidableInstances, UnicodeSyntax #-}
-- A dialogue as data, built from a sum of functors and given two meanings.
module Main (main) where

import Control.Monad (ap, void)
import Control.Monad.State
import Control.Monad.Writer.Strict
import Data.Kind (Type)

data Free (f ∷ Type → Type) a = Pure a | Free (f (Free f a)) deriving Functor

deriving instance (Show a, Show (f (Free f a))) ⇒ Show (Free f a)

instance Functor f ⇒ Applicative (Free f) where
  pure = Pure
  (<*>) = ap

instance Functor f ⇒ Monad (Free f) where
  Pure x >>= next = next x
  Free layer >>= next = Free ((>>= next) <$> layer)

infixr 0 ~>
infixr 6 :+:

type f ~> g = ∀ x. f x → g x

data (f :+: g) a = Here (f a) | There (g a) deriving Functor

class (Functor f, Functor g) ⇒ f :<: g where
  inject ∷ f ~> g

instance {-# OVERLAPPING #-} (Functor f, Functor g) ⇒ f :<: (f :+: g) where inject = Here
instance (Functor h, f :<: g) ⇒ f :<: (h :+: g) where inject = There . inject

data Console next = Say String next | Ask (String → next) deriving Functor
newtype Dice next = Roll (Int → next) deriving Functor
data None next deriving Functor

type Effects = Console :+: Dice :+: None

send ∷ f :<: g ⇒ f a → Free g a
send = Free . fmap Pure . inject

interpret ∷ Monad m ⇒ (f ~> m) → Free f a → m a
interpret _ (Pure x) = pure x
interpret meaning (Free layer) = meaning layer >>= interpret meaning

handlers ∷ (Console ~> m) → (Dice ~> m) → Effects a → m a
handlers console dice = \case
  Here request → console request
  There (Here request) → dice request
  There (There nothing) → case nothing of {}

game ∷ (Console :<: f, Dice :<: f) ⇒ Free f Bool
game = do
  secret ← send (Roll id)
  guess ← send (Say "Guess!" ()) >> send (Ask id)
  let won = guess == show secret
  won <$ send (Say (if won then "Right." else "Wrong.") ())

scripted ∷ Console ~> StateT [String] (Writer [String])
scripted (Say line next) = next <$ tell [line]
scripted (Ask next) = state (\inputs → (next (concat (take 1 inputs)), drop 1 inputs))

loaded ∷ Applicative m ⇒ Dice ~> m
loaded (Roll next) = pure (next 4)

main ∷ IO ()
main = do
  print (runWriter (evalStateT (interpret (handlers scripted loaded) game) ["4"]))
  void $ interpret (handlers (\case Say line next → next <$ putStrLn line; Ask next → next <$> getLine) loaded) game
