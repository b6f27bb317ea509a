{-# LANGUAGE Haskell98, DatatypeContexts, NPlusKPatterns #-}
-- A reader for S-expressions in the style of older courses, with Parsec's first interface.
module Main (main) where

import Control.Monad (liftM)
import Text.ParserCombinators.Parsec hiding (spaces)

data Datum = Symbol String | Integer Integer | String String | List [Datum] | Dotted [Datum] Datum

data Eq key => Table key value = Table [(key, value)]

instance Show Datum where
  showsPrec _ (Symbol name) = showString name
  showsPrec _ (Integer n) = shows n
  showsPrec _ (String text) = shows text
  showsPrec _ (List items) = showParen True (showString (unwords (map show items)))
  showsPrec _ (Dotted items end) = shows (List (items ++ [Symbol ".", end]))

spaces :: CharParser st ()
spaces = skipMany (space <|> (char ';' >> manyTill anyChar newline >> return ' '))

atom :: GenParser Char st Datum
atom = do
  word <- many1 (alphaNum <|> oneOf "!$%&*+-/:<=>?^_~")
  return (case reads word of
            [(n, "")] -> Integer n
            _ -> Symbol word)

datum :: Parser Datum
datum = do
  item <- atom <|> text <|> quotation <|> list <?> "a datum"
  spaces
  return item
  where
    text = liftM String (between (char '"') (char '"') (many (noneOf "\"")))
    quotation = char '\'' >> datum >>= \item -> return (List [Symbol "quote", item])
    list = between (char '(' >> spaces) (char ')') $ do
      items <- many datum
      option (List items) (liftM (Dotted items) (char '.' >> spaces >> datum))

readAll :: SourceName -> String -> Either ParseError [Datum]
readAll = parse (spaces >> manyTill datum eof)

find :: Eq key => key -> Table key value -> Maybe value
find key (Table pairs) = lookup key pairs

prune :: Int -> Datum -> Datum
prune 0 (List _) = Symbol "..."
prune (depth + 1) (List items) = List (map (prune depth) items)
prune _ other = other

main :: IO ()
main = case readAll "example" "(define xs '(1 (2 . 3))) ; done\n" of
  Left problem -> print (sourceColumn (errorPos problem))
  Right forms -> print (fmap (prune 2) (find "xs" definitions))
    where definitions = Table [(name, body) | List [Symbol "define", Symbol name, body] <- forms]
