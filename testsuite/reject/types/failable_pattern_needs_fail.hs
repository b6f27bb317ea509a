first :: Monad m => m [a] -> m a
first action = do
  (x : _) <- action
  return x
