import Data.List (isDigit)
