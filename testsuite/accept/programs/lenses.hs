{-# LANGUAGE Haskell2010, Rank2Types, FlexibleContexts #-}
-- Lenses and traversals as rank-2 functions, used on the state of a game.
module Main (main) where

import Control.Monad (guard, replicateM_)
import Control.Monad.State.Strict
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.Monoid (Endo (..), First (..), Sum (..))

type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s
type Traversal s a = forall f. Applicative f => (a -> f a) -> s -> f s
type Getting r s a = (a -> Const r a) -> s -> Const r s
type Setter s a = (a -> Identity a) -> s -> Identity s

infixl 8 ^.
infix 4 %=

lens :: (s -> a) -> (s -> a -> s) -> Lens s a
lens getter setter focus whole = setter whole <$> focus (getter whole)

(^.) :: s -> Getting a s a -> a
whole ^. optic = getConst (optic Const whole)

over :: Setter s a -> (a -> a) -> s -> s
over optic change = runIdentity . optic (Identity . change)

foldMapOf :: Getting r s a -> (a -> r) -> s -> r
foldMapOf optic measure = getConst . optic (Const . measure)

toListOf :: Getting (Endo [a]) s a -> s -> [a]
toListOf optic whole = appEndo (foldMapOf optic (Endo . (:)) whole) []

(%=) :: MonadState s m => Setter s a -> (a -> a) -> m ()
optic %= change = modify' (over optic change)

zoom :: Lens s a -> State a r -> State s r
zoom optic action = state (optic (runState action))

filtered :: (a -> Bool) -> Traversal a a
filtered wanted focus x = if wanted x then focus x else pure x

-- One pass that both changes the parts and counts them.
overCounting :: Traversal s a -> (a -> Maybe a) -> s -> (Sum Int, Maybe s)
overCounting optic change = getCompose . optic (\x -> Compose (Sum 1, change x))

data Unit = Unit {_health :: Int, _position :: (Double, Double)} deriving Show
data Game = Game {_boss :: Unit, _party :: [Unit]} deriving Show

health :: Lens Unit Int
health = lens _health (\unit new -> unit {_health = new})

across :: Lens Unit Double
across focus (Unit points (x, y)) = fmap (\new -> Unit points (new, y)) (focus x)

boss :: Lens Game Unit
boss = lens _boss (\game new -> game {_boss = new})

party :: Traversal Game Unit
party focus game = (\new -> game {_party = new}) <$> traverse focus (_party game)

turn :: State Game (Maybe Int)
turn = do
  place <- gets (^. boss . across)
  party . filtered (\unit -> abs (unit ^. across - place) < 5) . health %= subtract 3
  zoom boss (health %= (+ 1))
  gets (getFirst . foldMapOf (party . health) (First . Just))

main :: IO ()
main = do
  let game = execState (replicateM_ 2 turn) (Game (Unit 50 (0, 0)) [Unit 9 (1, 2), Unit 7 (8, 0)])
  print (toListOf (party . health) game)
  print (overCounting (party . health) (\points -> points - 1 <$ guard (points > 0)) game)
