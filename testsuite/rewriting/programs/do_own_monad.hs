newtype State s a = State {run :: s -> (a, s)}

instance Functor (State s) where
  fmap f m = m >>= \a -> return (f a)

instance Applicative (State s) where
  pure a = State (\s -> (a, s))
  mf <*> ma = mf >>= \f -> fmap f ma

instance Monad (State s) where
  State step >>= next = State $ \s -> let (a, t) = step s in run (next a) t

tick = State (\n -> (n, n + 1))

twice :: Monad m => m a -> m (a, a)
twice action = do
  a <- action
  b <- action
  return (a, b)

-- >>> run (tick >> twice tick) 5
-- ((6,7),8)

-- >>> twice "ab"
-- [('a','a'),('a','b'),('b','a'),('b','b')]
