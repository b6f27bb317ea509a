import Data.Maybe (Just)
