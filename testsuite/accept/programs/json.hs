-- JSON, read with ReadP and converted through classes with flexible instances.
module Main (main) where

import Control.Applicative ((<|>))
import Data.Char (chr, isDigit, isHexDigit)
import Data.Map (Map)
import Data.Map qualified as Map
import Numeric (readFloat, readHex, readSigned)
import Text.ParserCombinators.ReadP

data Json = Null | Boolean Bool | Number Rational | Text String | List [Json] | Object (Map String Json)
  deriving (Eq, Show)

token :: Char -> ReadP ()
token c = char c *> skipSpaces

quoted :: ReadP String
quoted = char '"' *> manyTill (escape <++ get) (char '"')
  where
    escape = char '\\' *> (unicode +++ choice [meaning <$ char c | (c, meaning) <- zip "n\"\\" "\n\"\\"])
    unicode = do
      [(code, "")] <- readHex <$> (char 'u' *> count 4 (satisfy isHexDigit))
      pure (chr code)

json :: ReadP Json
json = value <* skipSpaces
  where
    value = Null <$ string "null"
      <|> Boolean <$> (True <$ string "true" <|> False <$ string "false")
      <|> Number <$> number
      <|> Text <$> quoted
      <|> List <$> enclosed '[' ']' json
      <|> Object . Map.fromList <$> enclosed '{' '}' ((,) <$> quoted <* skipSpaces <* token ':' <*> json)
    enclosed open close item = between (token open) (char close) (item `sepBy` token ',')
    number = look >>= \rest -> case rest of
      c : _ | isDigit c || c == '-' -> readS_to_P (readSigned readFloat)
      _ -> pfail

class FromJson a where
  fromJson :: Json -> Either String a

instance FromJson Int where
  fromJson (Number n) | (whole, 0) <- properFraction n = Right whole
  fromJson other = Left ("not a whole number: " ++ show other)

instance {-# OVERLAPPING #-} FromJson String where
  fromJson (Text text) = Right text
  fromJson _ = Left "not text"

instance FromJson a => FromJson [a] where
  fromJson (List items) = traverse fromJson items
  fromJson _ = Left "not a list"

instance FromJson a => FromJson (Map String a) where
  fromJson (Object fields) = traverse fromJson fields
  fromJson _ = Left "not an object"

decode :: FromJson a => String -> Either String a
decode text = case readP_to_S (skipSpaces *> json <* eof) text of
  (parsed, _) : _ -> fromJson parsed
  [] -> Left "not JSON"

main :: IO ()
main = do
  print (Map.map sum <$> decode @(Map String [Int]) "{\"a\": [1, 2], \"b\": []}")
  either putStrLn (putStr . unlines) (decode "[\"one\", \"two\"]")
