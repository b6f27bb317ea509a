import Data.Maybe (Maybe (Just, Left))
