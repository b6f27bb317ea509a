module Enclosing where

again :: [a] -> Int
again [] = 0
again items = case items of
  [] -> 1
  [_] -> 2
