import Control.Monad.State

countDown :: State Int ()
countDown = do
  n <- get
  when (n > 0) (put (n - 1))
  when (n > 1) countDown
