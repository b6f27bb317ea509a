{-# LANGUAGE OverloadedStrings #-}

-- | GHC's types in the notation of docs/library.md.
module Notation (Line, mentions, render, plain, bare, reference, spaced, listed,
                 faithful, scheme, quantified, binders, isBuiltIn, isArrow) where

import Data.List (intersperse, isPrefixOf)
import Data.String (IsString (..))
import GHC.Builtin.Names
import GHC.Builtin.Types
import GHC.Builtin.Types.Prim (tYPETyCon)
import GHC.Core.TyCo.Rep
import GHC.Core.TyCon
import GHC.Core.Type
import GHC.Types.Name
import GHC.Types.Var

-- | Text whose type constructors are spelled last, when it is known which names are unique.
newtype Line = Line [Piece]

data Piece = Plain String | Mention Name | Inexpressible deriving Eq

instance Semigroup Line where Line a <> Line b = Line (a ++ b)
instance Monoid Line where mempty = Line []
instance IsString Line where fromString = plain

plain :: String -> Line
plain text = Line [Plain text]

bare :: NamedThing a => a -> Line
bare = plain . getOccString

spaced :: [Line] -> Line
spaced = mconcat . intersperse " "

listed :: [Line] -> Line
listed = mconcat . intersperse ", "

mentions :: Line -> [Name]
mentions (Line pieces) = [name | Mention name <- pieces]

faithful :: Line -> Bool
faithful (Line pieces) = Inexpressible `notElem` pieces

render :: (Name -> String) -> Line -> String
render spell (Line pieces) = concatMap piece pieces
  where
    piece (Plain text) = text
    piece (Mention name) = spell name
    piece Inexpressible = "?"

inexpressible :: Line
inexpressible = Line [Inexpressible]

-- | Whether facts/built_in.txt or the build script defines it.
isBuiltIn :: TyCon -> Bool
isBuiltIn tyCon =
  tyCon `elem` [listTyCon, eqTyCon, anyTyCon, liftedTypeKindTyCon, constraintKindTyCon]
    || isArrow tyCon || isTuple tyCon

isArrow :: TyCon -> Bool
isArrow tyCon = tyCon == funTyCon || tyCon == unrestrictedFunTyCon

isTuple :: TyCon -> Bool
isTuple tyCon =
  (isBoxedTupleTyCon tyCon && tyConArity tyCon /= 1) || isCTupleTyConName (getName tyCon)

-- | A type constructor on its own.
reference :: TyCon -> Line
reference tyCon
  | isArrow tyCon = "(->)"
  | isTuple tyCon = plain ("(" ++ replicate (tyConArity tyCon - 1) ',' ++ ")")
  | tyCon == anyTyCon = "GHC.Types/Any"
  | isBuiltIn tyCon = bare tyCon
  | beyond = inexpressible
  | otherwise = Line [Mention (getName tyCon)]
  where
    beyond = isUnliftedTyCon tyCon || isFamilyTyCon tyCon || isPromotedDataCon tyCon
      || tyCon `elem` [typeNatKindCon, typeSymbolKindCon, runtimeRepTyCon, multiplicityTyCon,
                       coercibleTyCon, heqTyCon, tYPETyCon]
      || "(#" `isPrefixOf` getOccString tyCon

-- | A whole type. If any of it is inexpressible, all of it is.
scheme :: Type -> Line
scheme whole = if faithful line then line else inexpressible
  where line = at Top (tidyTopType whole)

data Position = Top | Operand | Argument deriving (Eq, Ord)

at :: Position -> Type -> Line
at position whole = case whole of
  TyVarTy variable | isOrdinary variable -> bare variable
  AppTy function argument -> bracket Argument (at Operand function <> " " <> at Argument argument)
  FunTy VisArg _ from to -> bracket Operand (at Operand from <> " -> " <> at Top to)
  FunTy InvisArg _ _ _ -> polymorphic
  ForAllTy _ _ -> polymorphic
  TyConApp tyCon arguments
    | tyCon == tYPETyCon, [representation] <- arguments ->
        if isTyVarTy representation || isLiftedRuntimeRep representation
          then "Type" else inexpressible
    | tyCon == funTyCon -> applied tyCon (drop 3 arguments)
    | otherwise -> applied tyCon (filterOutInvisibleTypes tyCon arguments)
  _ -> inexpressible
  where
    bracket from line = if position >= from then "(" <> line <> ")" else line
    polymorphic = let (variables, rest) = splitForAllVarBndrs whole
                      (context, body) = splitContext rest
                  in bracket Operand (quantified variables context body)
    applied tyCon arguments
      | null arguments = reference tyCon
      | tyCon == listTyCon = "[" <> foldMap (at Top) arguments <> "]"
      | isTuple tyCon && length arguments == tyConArity tyCon =
          "(" <> listed (map (at Top) arguments) <> ")"
      | otherwise = bracket Argument (spaced (reference tyCon : map (at Argument) arguments))

splitContext :: Type -> ([Type], Type)
splitContext (FunTy InvisArg _ constraint rest) =
  let (context, body) = splitContext rest in (constraint : context, body)
splitContext body = ([], body)

-- | @forall variables . context => body@. A body that is itself polymorphic stays a level of its own.
quantified :: [TyVarBinder] -> [Type] -> Type -> Line
quantified variables context body
  | any (isVisibleArgFlag . binderArgFlag) variables = inexpressible
  | null kept && null constraints = at Top body
  | otherwise = prefix <> foldMap ((<> " => ") . at Operand) constraints <> nested
  where
    kept = filter (isOrdinary . binderVar) variables
    prefix = if null kept then mempty else "forall " <> binders kept <> " . "
    constraints = filter (not . isImplicitParameter) context
    nested = case body of
      ForAllTy _ _ -> at Operand body
      FunTy InvisArg _ _ _ -> at Operand body
      _ -> at Top body

isOrdinary :: TyVar -> Bool
isOrdinary variable = not (isRuntimeRepVar variable || isMultiplicityVar variable)

isImplicitParameter :: Type -> Bool
isImplicitParameter = maybe False ((`hasKey` ipClassKey) . fst) . tcSplitTyConApp_maybe

binders :: [TyVarBinder] -> Line
binders = spaced . map binder . filter (isOrdinary . binderVar)
  where
    binder (Bndr variable flag)
      | flag == Inferred = "{" <> kinded <> "}"
      | isType = bare variable
      | otherwise = "(" <> kinded <> ")"
      where
        kind = at Top (tyVarKind variable)
        isType = render (const "") kind == "Type"
        kinded = if isType then bare variable else bare variable <> " :: " <> kind
