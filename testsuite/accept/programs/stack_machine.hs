{-# LANGUAGE LambdaCase #-}
-- A stack machine that reads its program, writes a trace and keeps its registers in one monad.
module Main (main) where

import Control.Monad (replicateM_, unless, when)
import Control.Monad.RWS
import Data.Array
import Data.Bits
import Data.Monoid (Sum (..))
import Data.Word

data Instruction = Push Word8 | Plus | Mask | Duplicate | JumpUnlessZero Int | Emit | Halt
  deriving (Eq, Read, Show)

data Registers = Registers {counter :: !Int, stack :: [Word8]} deriving Show

type Program = Array Int Instruction
type Trace = (Sum Int, [Word8])
type Machine m = (MonadRWS Program Trace Registers m, MonadFail m)

push :: MonadState Registers m => Word8 -> m ()
push value = modify (\registers -> registers {stack = value : stack registers})

pop :: Machine m => m Word8
pop = do
  registers@Registers {stack = top : rest} <- get
  put registers {stack = rest}
  return top

fetch :: Machine m => m Instruction
fetch = do
  here <- gets counter
  inside <- asks ((`inRange` here) . bounds)
  unless inside (fail ("no instruction at " ++ show here))
  modify (\registers -> registers {counter = here + 1})
  tell (1, [])
  reader (! here)

execute :: Machine m => m ()
execute = fetch >>= \case
  Halt -> pure ()
  instruction -> perform instruction >> execute
  where
    perform = \case
      Push value -> push value
      Plus -> push =<< (+) <$> pop <*> pop
      Mask -> pop >>= push . (.&. 0b0000_1111) . (`rotateL` 4)
      Duplicate -> pop >>= replicateM_ 2 . push
      JumpUnlessZero to -> pop >>= \top -> when (top /= 0) (modify (\registers -> registers {counter = to}))
      Emit -> pop >>= tell . (mempty,) . pure
      Halt -> pure ()

simulate :: [Instruction] -> Maybe (Registers, Trace)
simulate code = execRWST (censor (fmap (take 100)) execute) program (Registers 0 [])
  where program = listArray (0, length code - 1) code

cost :: [Instruction] -> Int
cost code = getSum . snd $ evalRWS (mapM_ (\i -> ask >>= \price -> tell (Sum (price i))) code) prices ()
  where prices = \case { JumpUnlessZero _ -> 3; _ -> 1 }

main :: IO ()
main = do
  let countdown = [Push 3, Duplicate, Emit, Push 0xff, Plus, Duplicate, JumpUnlessZero 1, Halt]
  print (cost countdown, simulate countdown, simulate (read "[Plus]"))
