{-# LANGUAGE GHC2024 #-}
module Types where

import Data.Sequence (Seq (..))

data Tag a where
  Number :: Tag Int
  Count :: Tag Int
  Truth :: Tag Bool

number :: Tag Int -> Char
number Number = 'n'

both :: Tag a -> Tag a -> Char
both Number Truth = 'x'
both _ _ = 'y'

empty :: Ordering -> a
empty order = case order of {}

pair :: Bool -> Maybe a -> ()
pair = \cases True (Just _) -> ()

final :: Seq a -> a
final (_ :|> value) = value
