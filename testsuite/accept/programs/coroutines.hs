-- Early exit, backtracking and cooperative threads, all from continuations.
module Main (main) where

import Control.Monad (forM_, unless, when)
import Control.Monad.Cont
import Control.Monad.Trans (MonadIO, MonadTrans, lift, liftIO)
import Control.Monad.Trans.State
import Data.Char (isDigit)

newtype Threads m a = Threads {unThreads :: ContT () (StateT [Threads m ()] m) a}
  deriving (Functor, Applicative, Monad, MonadCont, MonadIO)

instance MonadTrans Threads where
  lift = Threads . lift . lift

enqueue :: Monad m => Threads m () -> Threads m ()
enqueue thread = Threads (lift (modify (++ [thread])))

switch :: Monad m => Threads m ()
switch = do
  waiting <- Threads (lift get)
  case waiting of
    [] -> pure ()
    next : rest -> Threads (lift (put rest)) >> next

yield :: Monad m => Threads m ()
yield = callCC $ \resume -> enqueue (resume ()) >> switch

fork :: Monad m => Threads m () -> Threads m ()
fork thread = callCC $ \resume -> enqueue (resume ()) >> thread >> switch

runThreads :: Monad m => Threads m () -> m ()
runThreads threads = evalStateT (runContT (unThreads (threads >> drain)) pure) []
  where
    drain = do
      idle <- Threads (lift (gets null))
      unless idle (yield >> drain)

checkPin :: String -> Either String Int
checkPin pin = (`runCont` id) $ callCC $ \exit -> do
  when (length pin /= 4) $ exit (Left "four digits, please")
  forM_ pin $ \c -> unless (isDigit c) $ exit (Left (show c ++ " is not a digit"))
  return (Right (read pin))

choose :: Monoid r => [a] -> Cont r a
choose options = cont (`foldMap` options)

triples :: Int -> [(Int, Int, Int)]
triples limit = flip runCont pure $ do
  a <- choose [1 .. limit]
  b <- choose [a .. limit]
  c <- choose [c | c <- [b .. limit], a * a + b * b == c * c]
  pure (a, b, c)

main :: IO ()
main = do
  print (checkPin "12a4", triples 20)
  runThreads $ forM_ "ab" $ \name -> fork . forM_ [1 .. 3 :: Int] $ \turn -> do
    liftIO (putStrLn (name : show turn))
    yield
