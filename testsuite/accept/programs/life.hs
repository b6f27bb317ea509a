{-# LANGUAGE BlockArguments, MultiWayIf #-}
-- The Game of Life, stepped on immutable arrays and counted in mutable ones.
module Main (main) where

import Control.Monad
import Data.Array.IArray
import Data.Array.IO (IOArray, IOUArray)
import Data.Array.MArray
import Data.Array.Unboxed (UArray)
import Data.Word (Word8)

type Cell = (Int, Int)
type Board = UArray Cell Bool

fromCells :: Int -> [Cell] -> Board
fromCells size cells = accumArray (||) False ((0, 0), (size - 1, size - 1)) (map (,True) cells)

neighbours :: IArray a e => a Cell e -> Cell -> [e]
neighbours board (row, column) =
  [ board ! cell
  | cell <- range ((row - 1, column - 1), (row + 1, column + 1))
  , cell /= (row, column)
  , inRange (bounds board) cell
  ]

step :: Board -> Board
step board = array (bounds board) [(cell, next cell) | cell <- indices board]
  where
    next cell =
      let alive = length (filter id (neighbours board cell))
      in if | alive == 3 -> True
            | alive == 2 -> board ! cell
            | otherwise -> False

mirror :: (IArray a e) => a Cell e -> a Cell e
mirror board = ixmap (bounds board) (\(row, column) -> (column, row)) board

picture :: Board -> Array Cell Char
picture board = listArray (bounds board) [if alive then '#' else '.' | alive <- elems board]

record :: IOUArray Cell Word8 -> Board -> IO ()
record visits board = forM_ (assocs board) \(cell, alive) -> when alive do
  count <- readArray visits cell
  unless (count == maxBound) do writeArray visits cell (count + 1)

main :: IO ()
main = do
  let glider = fromCells 8 [(0, 1), (1, 2), (2, 0), (2, 1), (2, 2)]
      boards = take 12 (iterate step (mirror glider))
  visits <- newArray (bounds glider) 0
  mapM_ (record visits) boards
  frozen <- freeze visits :: IO (UArray Cell Word8)
  print (maximum (elems (amap (`div` 2) frozen)))
  canvas :: IOArray Cell Char <- thaw (picture (last boards))
  ((top, left), (bottom, right)) <- getBounds canvas
  forM_ [top .. bottom] \row -> putStrLn =<< forM [left .. right] (readArray canvas . (row,))
