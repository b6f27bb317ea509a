module Shapes (module Data.List) where
