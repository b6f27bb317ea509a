import Control.Monad.State

newtype Counter a = Counter (State Int a) deriving (Functor, Applicative, Monad, MonadState Int)
newtype Metres = Metres Double deriving (Eq, Ord, Num)

tick = Counter get >>= put . (+ 1)
