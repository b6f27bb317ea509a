{-# LANGUAGE TypeFamilies #-}
class Container c where
  type Index c
  type Index c = Int
  type Index c = Word
