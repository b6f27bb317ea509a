-- Accounts whose failures are a hierarchy of exceptions.
module Main (main) where

import Control.DeepSeq
import Control.Exception
import Control.Monad (unless, when)
import Data.IORef
import Data.Map.Strict qualified as Map
import System.Exit
import System.IO
import System.IO.Error (isDoesNotExistError)
import Text.Printf (hPrintf)

data BankError = NoAccount String | Overdrawn {wanted, held :: Integer} deriving (Eq, Show)

instance Exception BankError where
  displayException (NoAccount owner) = owner ++ " has no account"
  displayException Overdrawn {wanted, held} = show (wanted - held) ++ " short"

data Account = Account {balance :: Integer, history :: [Integer]}

instance NFData Account where
  rnf (Account balance history) = balance `deepseq` rnf history

type Bank = IORef (Map.Map String Account)

adjust :: Bank -> String -> Integer -> IO ()
adjust bank owner amount = do
  Account {balance, history} <- maybe (throwIO (NoAccount owner)) pure . Map.lookup owner =<< readIORef bank
  when (balance + amount < 0) $ throwIO (Overdrawn (negate amount) balance)
  modifyIORef' bank . Map.insert owner $!! Account (balance + amount) (amount : history)

atomically :: Bank -> IO a -> IO a
atomically bank action = mask $ \restore -> do
  before <- restore (readIORef bank)
  restore action `onException` writeIORef bank before

transfer :: Bank -> String -> String -> Integer -> IO (Either BankError ())
transfer bank from to amount = try . atomically bank $ do
  adjust bank from (-amount)
  adjust bank to amount

share :: Integer -> Integer -> IO (Maybe Integer)
share total people = fmap Just (evaluate (force (total `div` people))) `catch` \problem ->
  if problem == DivideByZero then pure Nothing else throwIO problem

load :: FilePath -> IO [(String, Integer)]
load path = handleJust missing (\() -> pure []) $
  bracket (openFile path ReadMode) hClose $ \file -> hGetContents file >>= evaluate . force . read
  where missing problem = if isDoesNotExistError problem then Just () else Nothing

guarded :: IO () -> IO ()
guarded action = action `catches`
  [ Handler $ \(code :: ExitCode) -> throwIO code
  , Handler $ \(ErrorCall message) -> hPrintf stderr "bug: %s\n" message
  , Handler $ \(SomeException problem) -> hPutStrLn stderr (displayException problem)
  ]

main :: IO ()
main = guarded . flip finally (hFlush stdout) $ do
  opening <- load "accounts.txt"
  bank <- newIORef (Map.fromList [(owner, Account amount []) | (owner, amount) <- opening])
  transfer bank "a" "b" 10 >>= either (putStrLn . displayException) pure
  outcome <- try @SomeException (share 10 0)
  case outcome of
    Left problem | Just (_ :: IOException) <- fromException problem -> exitWith (ExitFailure 2)
    _ -> readIORef bank >>= \accounts -> unless (all ((>= 0) . balance) accounts) exitFailure
