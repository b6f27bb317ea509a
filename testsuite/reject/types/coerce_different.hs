module CoerceDifferent where

import Data.Coerce

newtype Age = Age Int
newtype Ping = Ping (Int -> Ping)
newtype Pong = Pong (Int -> Pong)

different :: Maybe Age -> Maybe Bool
different = coerce

underVariable :: m Age -> m Int
underVariable = coerce

unrelated :: a -> b
unrelated = coerce

recursive :: Ping -> Pong
recursive = coerce

undecided :: String
undecided = const "" (coerce (Age 1))
