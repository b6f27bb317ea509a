{-# LANGUAGE RecordWildCards, ViewPatterns #-}
-- Round-robin scheduling and sliding windows with sequences.
module Main (main) where

import Data.Foldable (for_, toList)
import Data.Sequence (Seq (..), ViewL (..), ViewR (..), (<|), (><), (|>))
import Data.Sequence qualified as Seq
import Text.Printf

data Job = Job {name :: String, remaining :: !Int, waited :: !Int} deriving (Eq, Show)

data Slice = Slice {job :: String, start, end :: Int}

schedule :: Int -> Seq Job -> Seq Slice
schedule quantum = go 0
  where
    go _ Empty = Empty
    go now (current@Job {..} :<| queue)
      | remaining <= quantum = slice remaining <| go (now + remaining) (wait remaining queue)
      | otherwise = slice quantum :<| go (now + quantum) (wait quantum queue :|> shortened)
      where
        slice time = Slice {job = name, start = now, end = now + time}
        shortened = current {remaining = remaining - quantum}
    wait time = fmap (\other@Job {waited} -> other {waited = waited + time})

palindrome :: Eq a => Seq a -> Bool
palindrome (first :<| (middle :|> final)) = first == final && palindrome middle
palindrome _ = True

rotate :: Seq a -> Seq a
rotate (Seq.viewl -> x :< rest) = rest |> x
rotate items = items

finish :: Seq Slice -> Int
finish slices = case Seq.viewr slices of
  EmptyR -> 0
  _ :> Slice {end} -> end

windowMaxima :: Ord a => Int -> [a] -> [a]
windowMaxima width = drop (width - 1) . go Seq.empty . zip [0 ..]
  where
    go _ [] = []
    go window ((i, x) : rest) = snd (Seq.index next 0) : go next rest
      where next = Seq.dropWhileL ((<= i - width) . fst) (Seq.dropWhileR ((<= x) . snd) window) |> (i, x)

describe :: Slice -> String
describe Slice {..} = printf "%-8s %3d..%3d" job start end

main :: IO ()
main = do
  let jobs = Seq.fromList [Job "edit" 3 0, Job "build" 9 0] >< Seq.singleton (Job "test" 5 0)
      slices = schedule 4 (rotate (Seq.sortOn remaining jobs))
  for_ (Seq.mapWithIndex (,) slices) $ \(i, slice) -> printf "%2d %s\n" i (describe slice)
  printf "mean %.2f\n" (fromIntegral (finish slices) / fromIntegral (length jobs) :: Double)
  print (palindrome (Seq.fromList "level"), windowMaxima 2 (toList (remaining <$> jobs)))
