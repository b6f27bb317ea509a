module Lists (module Lists, module Data.List) where

import Data.List

unsnoc xs = (init xs, last xs)
