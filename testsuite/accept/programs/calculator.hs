-- A Parsec parser for statements and arithmetic, and a printer that reverses it.
module Main (main) where

import Data.Functor (($>))
import Data.Functor.Identity (Identity)
import Prelude hiding ((<>))
import Text.Parsec
import Text.Parsec.Expr
import Text.Parsec.String (Parser, parseFromFile)
import Text.PrettyPrint (Doc, ($$), (<+>), (<>))
import Text.PrettyPrint qualified as Pretty

data Term = Number Double | Name String | Negate Term | Binary Char Term Term | Call String [Term]
  deriving (Eq, Show)

data Statement = Assign String Term | While Term [Statement] deriving (Eq, Show)

lexeme :: Parser a -> Parser a
lexeme p = p <* skipMany (space $> () <|> comment)
  where comment = try (string "//") *> skipMany (noneOf "\n")

symbol :: String -> Parser String
symbol = lexeme . try . string

identifier :: Parser String
identifier = lexeme ((:) <$> letter <*> many alphaNum) <?> "a name"

digits :: Stream s m Char => ParsecT s u m String
digits = many1 digit

number :: Parser Double
number = lexeme $ do
  whole <- digits
  fraction <- option "" ((:) <$> char '.' <*> digits)
  return (read (whole ++ fraction))

operators :: OperatorTable String () Identity Term
operators =
  [ [Prefix (Negate <$ symbol "-")]
  , [binary '^' AssocRight]
  , map (`binary` AssocLeft) "*/"
  , map (`binary` AssocLeft) "+-"
  ]
  where binary c = Infix (Binary c <$ symbol [c])

term, atom :: Parser Term
term = buildExpressionParser operators atom <?> "an expression"
atom = choice [Number <$> number, nameOrCall, parenthesised term]
  where
    parenthesised :: Parser a -> Parser a
    parenthesised = between (symbol "(") (symbol ")")
    nameOrCall = do
      name <- identifier
      maybe (Name name) (Call name) <$> optionMaybe (parenthesised (term `sepBy` symbol ","))

statement :: Parser Statement
statement = loop <|> Assign <$> identifier <* symbol "=" <*> term <* symbol ";"
  where loop = While <$ symbol "while" <*> term <* symbol "{" <*> manyTill statement (symbol "}")

countLines :: Parsec String Int Int
countLines = skipMany (newline *> modifyState (+ 1) <|> () <$ anyChar) >> getState

prettyTerm :: Term -> Doc
prettyTerm (Number n) = Pretty.double n
prettyTerm (Name x) = Pretty.text x
prettyTerm (Negate t) = Pretty.char '-' <> prettyTerm t
prettyTerm (Binary c a b) = Pretty.parens (prettyTerm a <+> Pretty.char c <+> prettyTerm b)
prettyTerm (Call f ts) =
  Pretty.text f <> Pretty.parens (Pretty.hsep (Pretty.punctuate Pretty.comma (map prettyTerm ts)))

pretty :: Statement -> Doc
pretty (Assign x t) = Pretty.text x <+> Pretty.equals <+> prettyTerm t <> Pretty.semi
pretty (While c body) =
  Pretty.text "while" <+> prettyTerm c <+> Pretty.lbrace
    $$ Pretty.nest 2 (Pretty.vcat (map pretty body))
    $$ Pretty.rbrace

main :: IO ()
main = do
  parsed <- parseFromFile (spaces *> many statement <* eof) "input.calc"
  case parsed of
    Left failure -> putStrLn ("line " ++ show (sourceLine (errorPos failure)))
    Right statements -> putStrLn (Pretty.render (Pretty.vcat (map pretty statements)))
  print (runParser countLines 0 "" "a\nb\n")
