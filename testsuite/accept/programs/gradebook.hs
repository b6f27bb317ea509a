{-# LANGUAGE OverloadedStrings, ParallelListComp #-}
-- Reads marks from comma-separated text and ranks the students.
module Main (main) where

import Data.Bifunctor (first)
import Data.Char (isAlpha)
import Data.Either (partitionEithers)
import Data.List (sortBy)
import Data.Map.Strict qualified as Map
import Data.Ord (comparing)
import Data.String (IsString (..))
import Data.Text (Text)
import Data.Text qualified as T
import Data.Text.IO qualified as T
import Data.Text.Read (Reader, decimal, double, signed)
import System.IO (stderr)

newtype Student = Student Text deriving (Eq, Ord, Show, IsString)

data Grade = Fail | Pass | Merit deriving (Eq, Ord, Show, Enum, Bounded)

data Mark = Mark {student :: Student, weight :: Int, score :: Double}

newtype Markup = Markup [Text] deriving (Semigroup, Monoid)

instance IsString Markup where
  fromString :: String -> Markup
  fromString = Markup . pure . T.replace "<" "&lt;" . T.pack

whole :: Reader a -> Text -> Either Text a
whole reader field = first T.pack (reader (T.strip field)) >>= \parsed -> case parsed of
  (value, "") -> Right value
  (_, rest) -> Left ("unexpected " <> rest)

parseMark :: Text -> Either Text Mark
parseMark line = case T.splitOn "," line of
  [name, weight, score] | T.any isAlpha name ->
    Mark (Student (T.toTitle name)) <$> whole decimal weight <*> whole (signed double) score
  _ -> Left ("not a mark: " <> T.take 20 line)

averages :: [Mark] -> Map.Map Student Double
averages marks = uncurry (/) <$> Map.fromListWith add (map weighted marks)
  where
    weighted (Mark who weight score) = (who, (score * fromIntegral weight, fromIntegral weight))
    add (a, b) (c, d) = (a + c, b + d)

grade :: Double -> Grade
grade average = last (Fail : [g | (g, True) <- reached])
  where reached = [(g, average >= least) | g <- [Pass ..] | least <- [50, 70]]

display :: Show a => a -> Text
display = T.pack . show

main :: IO ()
main = do
  (problems, marks) <- partitionEithers . map parseMark . filter (not . T.null) . T.lines <$> T.getContents
  mapM_ (T.hPutStrLn stderr) problems
  let ranked = sortBy (flip (comparing snd)) (Map.toList (Map.delete "Example" (averages marks)))
      Markup heading = "Marks" <> " < 50 fail"
  T.putStr . T.unlines $ T.concat heading :
    [ T.unwords [T.justifyRight 3 ' ' (display rank), name, display (grade average)]
    | rank <- [1 :: Int ..]
    | (Student name, average) <- ranked
    ]
