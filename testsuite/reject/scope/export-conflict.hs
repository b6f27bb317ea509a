module Lists (module Lists, module Prelude) where

reverse xs = xs
