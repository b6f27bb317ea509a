{-# LANGUAGE OverloadedStrings #-}

-- | Lines of facts, and the names in them.
module Line (Line, Key (..), key, origin, writtenName, isTuple, isConstraintTuple, plain, mention,
             variable, inexpressible, spaced, listed, mentions, uses, faithful, orUnknown, render) where

import Compat
import Data.List (intersperse, stripPrefix)
import Data.String (IsString (..))

-- | The identity of a definition in tyrs.
data Key = Key { isValue :: Bool, keyOrigin :: String, keyName :: String } deriving (Eq, Ord)

key :: NamedThing a => a -> Key
key thing = Key (isValName name) (origin (nameModule name)) (getOccString name)
  where name = getName thing

-- | A module of ghc-internal goes by the name of the module of base that it stands behind.
origin :: Module -> String
origin home = case stripPrefix "GHC.Internal." name of
  Just rest | takeWhile (/= '.') rest `elem` hierarchies -> rest
            | otherwise -> "GHC." ++ rest
  Nothing -> name
  where
    name = moduleNameString (moduleName home)
    hierarchies = words "Control Data Debug Foreign Numeric System Text Type Unsafe"

-- | Lists, tuples and functions are named by their syntax.
writtenName :: TyCon -> String
writtenName tyCon
  | tyCon == listTyCon = "[]"
  | tyCon == arrowTyCon = "->"
  | isTuple tyCon = "(" ++ replicate (tyConArity tyCon - 1) ',' ++ ")"
  | otherwise = getOccString tyCon

isTuple, isConstraintTuple :: TyCon -> Bool
isTuple tyCon = isBoxedTupleTyCon tyCon && not (isClassTyCon tyCon) && tyConArity tyCon /= 1
isConstraintTuple tyCon = isCTupleTyConName (getName tyCon) && tyConArity tyCon /= 1

-- | Text whose references are spelled last, when it is known which names are unique in their file.
newtype Line = Line [Piece]

data Piece = Plain String | Mention Key TyThing | Variable TyVar | Inexpressible

instance Semigroup Line where Line a <> Line b = Line (a ++ b)
instance Monoid Line where mempty = Line []
instance IsString Line where fromString = plain

plain :: String -> Line
plain string = Line [Plain string]

mention :: TyThing -> Line
mention thing = Line [Mention named thing]
  where
    named = case thing of
      ATyCon tyCon -> (key thing) { keyName = writtenName tyCon }
      _ -> key thing

variable :: TyVar -> Line
variable tyVar = Line [Variable tyVar]

inexpressible :: Line
inexpressible = Line [Inexpressible]

spaced, listed :: [Line] -> Line
spaced = mconcat . intersperse " "
listed = mconcat . intersperse ", "

mentions :: Line -> [(Key, TyThing)]
mentions (Line pieces) = [(named, thing) | Mention named thing <- pieces]

uses :: Line -> TyVar -> Bool
uses (Line pieces) tyVar = tyVar `elem` [used | Variable used <- pieces]

faithful :: Line -> Bool
faithful (Line pieces) = null [() | Inexpressible <- pieces]

-- | If any of a type is inexpressible, all of it is.
orUnknown :: Line -> Line
orUnknown line = if faithful line then line else inexpressible

render :: (Key -> String) -> Line -> String
render spell (Line pieces) = concatMap piece pieces
  where
    piece (Plain string) = string
    piece (Mention named _) = spell named
    piece (Variable tyVar) = getOccString tyVar
    piece Inexpressible = "?"
