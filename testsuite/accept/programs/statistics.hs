{-# LANGUAGE NoImplicitPrelude, NoMonomorphismRestriction #-}
-- Summaries as monoids and checks as an applicative, with only the imports that they need.
module Main (main) where

import Control.Applicative
import Control.Arrow ((&&&), (>>>))
import Data.Foldable
import Data.List.NonEmpty (NonEmpty (..), nonEmpty)
import Data.List.NonEmpty qualified as NonEmpty
import Data.Ratio
import Data.Semigroup
import Prelude hiding (foldr1, words)
import Prelude qualified
import Text.Printf (PrintfArg (..), formatString, printf)
import Text.Read (readEither)

data Checked e a = Invalid e | Valid a deriving (Show, Functor, Foldable, Traversable)

instance Semigroup e => Applicative (Checked e) where
  pure = Valid
  Valid f <*> checked = fmap f checked
  Invalid e <*> Valid _ = Invalid e
  Invalid e <*> Invalid more = Invalid (e <> more)

data Summary a = Summary {count :: Sum' Int, total :: Sum' a, least :: Min a, most :: Max a}

newtype Sum' a = Sum' a deriving (Eq, Ord, Num, Show)

instance Num a => Semigroup (Sum' a) where (<>) = (+)

instance (Num a, Ord a) => Semigroup (Summary a) where
  Summary a b c d <> Summary e f g h = Summary (a <> e) (b <> f) (c <> g) (d <> h)

newtype Percent = Percent Rational

instance PrintfArg Percent where
  formatArg (Percent part) = formatString (show (round (part * 100) :: Int) ++ "%")

(%!) :: Integer -> Percent
(%!) n = Percent (n % 100)

summarise = sconcat . fmap (\x -> Summary 1 (Sum' x) (Min x) (Max x))

spread = (getMax . most) &&& (getMin . least) >>> uncurry (-)

mode = NonEmpty.sort >>> NonEmpty.group1 >>> fmap (\run -> Max (Arg (length run) (NonEmpty.head run))) >>> sconcat

reading word = either (\_ -> Invalid (word :| [])) Valid (readEither word)

differences xs = getZipList (liftA2 (-) (ZipList (NonEmpty.tail xs)) (ZipList (toList xs)))

main :: IO ()
main = getLine >>= \line -> case traverse reading (Prelude.words line) of
  Invalid words -> for_ words (putStrLn . printf "not a number: %s")
  Valid numbers -> for_ (nonEmpty numbers) $ \samples -> do
    let summary = summarise samples
        Max (Arg _ commonest) = mode samples
    printf "spread %d, mode %d, sure to %s\n" (spread summary :: Integer) commonest (95 %!) :: IO ()
    print (count summary, total summary, differences samples)
