{-# LANGUAGE LambdaCase #-}
-- A pool of threads that take jobs from a channel.
module Main (main) where

import Control.Concurrent (ThreadId, forkFinally, forkIO, killThread, myThreadId, threadDelay)
import Control.Concurrent.Chan
import Control.Concurrent.MVar
import Control.Exception (SomeException, throwIO)
import Control.Monad
import Control.Monad.IO.Class
import Data.Function (fix)

data Message a = Work a | Stop deriving (Functor, Foldable, Traversable)

data Future a = Future {thread :: ThreadId, outcome :: MVar (Either SomeException a)}

newtype Logger = Logger (forall m. MonadIO m => String -> m ())

spawn :: MonadIO m => IO a -> m (Future a)
spawn action = liftIO $ do
  outcome <- newEmptyMVar
  thread <- forkFinally action (putMVar outcome)
  pure Future {thread, outcome}

await :: Future a -> IO a
await = readMVar . outcome >=> either throwIO pure

newLogger :: IO Logger
newLogger = do
  lock <- newMVar ()
  pure (Logger (\line -> liftIO (withMVar lock (\() -> putStrLn line))))

worker :: Logger -> (a -> b) -> Chan (Message a) -> MVar [b] -> IO Int
worker (Logger say) function jobs results = flip fix 0 $ \loop !done -> readChan jobs >>= \case
  Stop -> do
    me <- myThreadId
    say (show me ++ " did " ++ show done)
    pure done
  Work job -> do
    modifyMVar_ results (pure . (function job :))
    loop (done + 1)

parallelMap :: Logger -> Int -> (a -> b) -> [a] -> IO [b]
parallelMap logger size function inputs = do
  jobs <- newChan
  results <- newMVar []
  pool <- replicateM size (spawn (worker logger function jobs results))
  writeList2Chan jobs (map Work inputs ++ replicate size Stop)
  mapM_ await pool
  takeMVar results

main :: IO ()
main = do
  logger@(Logger say) <- newLogger
  ticker <- forkIO . forever $ threadDelay 250_000 >> say "still working"
  squares <- parallelMap logger 4 (^ 2) [1 .. 100 :: Integer]
  killThread ticker
  say (show (sum squares))
