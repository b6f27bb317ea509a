{-# LANGUAGE GHC2024, PatternSynonyms, ViewPatterns #-}
module CompleteMatches where

import Data.Sequence (Seq (..))
import Data.Void (Void)
import Text.Read (readMaybe)

afterNil :: [a] -> Bool
afterNil [] = False
afterNil items = case items of _ : _ -> True

aliased :: Either a b -> Maybe a
aliased whole@(Left _) = case whole of Left value -> Just value
aliased (Right _) = Nothing

sameCall :: [(Char, Int)] -> Int
sameCall table
  | Nothing <- lookup 'k' table = 0
  | Just found <- lookup 'k' table = found

-- The two calls have different types, so neither guard is redundant.
parsed :: String -> Double
parsed text
  | Just whole <- readMaybe text = fromInteger whole
  | Just other <- readMaybe text = other
  | otherwise = 0

viewed :: [a] -> Maybe a
viewed (reverse -> final : _) = Just final
viewed (reverse -> []) = Nothing

data Slot = Never !Void | Free

slot :: Slot -> ()
slot Free = ()

never :: Void -> a
never = \case {}

front :: Seq a -> Maybe a
front (first :<| _) = Just first
front Empty = Nothing

pattern Off, On :: Bool
pattern Off = False
pattern On = True
{-# COMPLETE Off, On #-}

switch :: Bool -> Bool -> Int
switch = \cases
  Off _ -> 0
  On Off -> 1
  On On -> 2

data Tag a where
  Number :: Tag Int
  Truth :: Tag Bool
  Many :: Tag a -> Tag [a]

same :: Tag a -> Tag a -> Bool
same Number Number = True
same Truth Truth = True
same (Many left) (Many right) = same left right

inner :: Tag [Int] -> ()
inner (Many element) = case element of Number -> ()
