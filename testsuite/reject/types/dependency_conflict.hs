import Control.Monad.State

step :: State Int ()
step = put True
