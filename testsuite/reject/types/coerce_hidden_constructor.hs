module CoerceHiddenConstructor where

import Data.Coerce
import Data.Monoid (Sum)

total :: [Int] -> [Sum Int]
total = coerce
