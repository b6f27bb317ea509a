-- A small bank: accounts, transfers and a report. Prices are in € (or 𝔾old).
module Ledger (Account (..), Entry (..), report, main) where

import Data.Char (isDigit, toUpper)
import Data.List (sortOn)
import qualified Data.Map as Map

infixl 6 <+>

newtype Money = Money Int
  deriving (Eq, Ord)

data Account = Account
  { owner :: String
  , balance :: Money
  }

data Entry
  = Deposit String Money
  | Transfer String String Money
  deriving Eq

type Bank = Map.Map String Account

class Pretty a where
  pretty :: a -> String
  prettyAll :: [a] -> String
  prettyAll = unlines . map pretty

instance Pretty Money where
  pretty (Money cents) = show euros ++ "." ++ padded ++ " €"
    where
      (euros, rest) = cents `divMod` 100
      padded = if rest < 10 then '0' : show rest else show rest

instance Pretty Account where
  pretty account = title (owner account) ++ ": " ++ pretty (balance account)

(<+>) :: Money -> Money -> Money
Money a <+> Money b = Money (a + b)

opposite (Money cents) = Money (-cents)

title :: String -> String
title [] = []
title (first : rest) = toUpper first : rest

{- An account is opened by its first entry. -}
credit :: String -> Money -> Bank -> Bank
credit name amount = Map.alter (Just . add . orNew) name
  where
    orNew = maybe (Account { owner = name, balance = Money 0 }) id
    add account = account { balance = balance account <+> amount }

apply :: Bank -> Entry -> Either String Bank
apply bank entry = case entry of
  Deposit name amount -> Right (credit name amount bank)
  Transfer from to amount
    | funds from < amount -> Left (from ++ " cannot pay " ++ pretty amount)
    | otherwise -> Right (credit to amount (credit from (opposite amount) bank))
  where
    funds name = maybe (Money 0) balance (Map.lookup name bank)

applyAll :: [Entry] -> Either String Bank
applyAll = go Map.empty
  where
    go bank [] = Right bank
    go bank (entry : later) = apply bank entry >>= \next -> go next later

number text
  | not (null text) && all isDigit text = Just (Money (read text))
  | otherwise = Nothing

parse :: String -> Maybe Entry
parse line = case words line of
  ["deposit", name, amount] -> fmap (Deposit name) (number amount)
  ["transfer", from, to, amount] -> do
    money <- number amount
    return (Transfer from to money)
  _ -> Nothing

total :: Bank -> Money
total bank = foldr (<+>) (Money 0) [balance account | account <- Map.elems bank]

report :: Bank -> String
report bank =
  let richest = reverse (sortOn balance (Map.elems bank))
      rule = replicate 20 '-'
   in prettyAll richest ++ rule ++ "\n" ++ pretty (total bank)

main :: IO ()
main = do
  input <- getContents
  let numbered = zip [1 :: Int ..] (lines input)
      faulty = [n | (n, line) <- numbered, parse line == Nothing]
  if null faulty
    then either putStrLn (putStrLn . report) (run input)
    else mapM_ (\n -> putStrLn ("cannot read line " ++ show n)) faulty
  where
    run text = applyAll [entry | Just entry <- map parse (lines text)]
