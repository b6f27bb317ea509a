-- A sieve, an in-place sort and an edit distance on arrays in ST.
module Main (main) where

import Control.Monad (forM_, when)
import Control.Monad.ST
import Data.Array.ST
import Data.Array.Unboxed
import Data.STRef

sieve :: Int -> UArray Int Bool
sieve limit = runSTUArray $ do
  prime <- newArray (2, limit) True
  forM_ (takeWhile (\n -> n * n <= limit) [2 ..]) $ \n -> do
    still <- readArray prime n
    when still $ forM_ [n * n, n * n + n .. limit] $ \m -> writeArray prime m False
  return prime

primes :: Int -> [Int]
primes limit = [n | (n, True) <- assocs (sieve limit)]

swap :: (MArray a e m, Ix i) => a i e -> i -> i -> m ()
swap cells i j = do
  x <- readArray cells i
  readArray cells j >>= writeArray cells i
  writeArray cells j x

quicksort :: forall a. Ord a => [a] -> [a]
quicksort items = runST $ do
  cells <- newListArray (1, length items) items
  go cells 1 (length items)
  getElems cells
  where
    go :: STArray s Int a -> Int -> Int -> ST s ()
    go cells low high = when (low < high) $ do
      pivot <- readArray cells high
      boundary <- newSTRef low
      forM_ [low .. high - 1] $ \i -> do
        x <- readArray cells i
        when (x < pivot) $ do
          readSTRef boundary >>= swap cells i
          modifySTRef' boundary succ
      middle <- readSTRef boundary
      swap cells middle high
      go cells low (middle - 1)
      go cells (middle + 1) high

distance :: Eq a => [a] -> [a] -> Int
distance xs ys = table ! (length xs, length ys)
  where
    table = runSTArray $ do
      cost <- newArray ((0, 0), (length xs, length ys)) 0
      forM_ [0 .. length xs] $ \i -> writeArray cost (i, 0) i
      forM_ [0 .. length ys] $ \j -> writeArray cost (0, j) j
      forM_ (zip [1 ..] xs) $ \(i, x) -> forM_ (zip [1 ..] ys) $ \(j, y) -> do
        neighbours <- mapM (readArray cost) [(i - 1, j - 1), (i - 1, j), (i, j - 1)]
        writeArray cost (i, j) (minimum (zipWith (+) [fromEnum (x /= y), 1, 1] neighbours))
      pure cost

checksum :: [Int] -> Int
checksum values = runST (newSTRef 0 >>= \total -> mapM_ (add total) values >> readSTRef total)
  where add total !value = modifySTRef total (\old -> (old * 31 + value) `mod` 1_000_003)

main :: IO ()
main = print (checksum (primes 100), quicksort "mutable", distance "kitten" "sitting")
