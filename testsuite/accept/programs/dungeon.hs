{-# LANGUAGE BlockArguments, LambdaCase, MultiWayIf, RecordWildCards #-}
-- A text adventure whose loop ends by failing in MaybeT.
module Main (main) where

import Control.Applicative (empty, (<|>))
import Control.Monad (forever, guard, void)
import Control.Monad.IO.Class (MonadIO, liftIO)
import Control.Monad.Trans (lift)
import Control.Monad.Trans.Maybe (MaybeT (..))
import Control.Monad.Trans.Reader
import Control.Monad.Trans.State (StateT, evalStateT, get, gets, put)
import Data.Char (toUpper)
import Data.Map qualified as Map
import Data.Set (Set)
import Data.Set qualified as Set
import System.IO (BufferMode (..), hSetBuffering, isEOF, stdout)
import Text.Read (readMaybe)

data Direction = N | E | S | W deriving (Eq, Ord, Read, Show)

data Room = Room {title :: String, exits :: Map.Map Direction Int, key :: Maybe String, loot :: [String]}

data Player = Player {location :: Int, bag :: Set String}

type Game = MaybeT (ReaderT (Map.Map Int Room) (StateT Player IO))

say :: MonadIO m => String -> m ()
say = liftIO . putStrLn

perhaps :: Monad m => Maybe a -> MaybeT m a
perhaps = MaybeT . pure

player :: StateT Player IO a -> Game a
player = lift . lift

roomAt :: Int -> Game Room
roomAt number = MaybeT (asks (Map.lookup number))

walk :: String -> Game ()
walk word = do
  direction <- perhaps (readMaybe (map toUpper (take 1 word)))
  Player {..} <- player get
  next <- perhaps . Map.lookup direction . exits =<< roomAt location
  Room {title, key} <- roomAt next
  if | all (`Set.member` bag) key -> player (put Player {location = next, ..}) >> say title
     | Set.null bag -> say "Locked, and you carry nothing."
     | otherwise -> say "Locked."

turn :: Game ()
turn = do
  liftIO isEOF >>= guard . not
  liftIO (words <$> getLine) >>= \case
    ["quit"] -> empty
    ["go", word] -> walk word <|> say "No way."
    ["take"] -> do
      Room {loot} <- roomAt =<< player (gets location)
      player do
        me <- get
        put me {bag = foldr Set.insert (bag me) loot}
    _ -> say "Pardon?"

main :: IO ()
main = do
  hSetBuffering stdout NoBuffering
  void $ evalStateT (runReaderT (runMaybeT (forever turn)) rooms) (Player 0 mempty)
  where
    rooms = Map.fromList do
      zip [0 ..] [Room "Hall" (Map.singleton N 1) Nothing ["key"], Room "Vault" mempty (Just "key") []]
