{-# LANGUAGE CPP #-}
{-# LANGUAGE OverloadedStrings #-}

-- | GHC's types in the notation of docs/library.md.
module Notation (scheme, functionScheme, methodScheme, instanceScheme, equation, synonym,
                 classHead, kindOf, headOf) where

import Compat
import Data.Maybe (fromMaybe, isJust)
import GHC.Builtin.Names (ipClassKey)
import GHC.Core.ConLike (ConLike (..))
import GHC.Core.TyCo.Rep
import Line
import Text.Printf (printf)

-- | A whole type with all of its outermost variables, since others count them.
scheme :: Type -> Line
scheme whole = orUnknown (quantified (const False) variables context body)
  where (variables, context, body) = split (tidyTopType whole)

-- | Without a call stack, which GHC supplies wherever it is wanted.
functionScheme :: Type -> Line
functionScheme whole =
  orUnknown (quantified isInferred variables (filter (not . isCallStack) context) body)
  where (variables, context, body) = split (tidyTopType whole)

-- | The class's variables and constraint, and then the method's own type as a level of its own.
methodScheme :: Type -> Line
methodScheme whole = case splitBinders (tidyTopType whole) of
  (variables, FunTy _ _ itself own) -> orUnknown (quantified (const False) variables [itself] own)
  _ -> inexpressible

instanceScheme :: Type -> Line
instanceScheme whole = orUnknown (quantified (const True) variables context body)
  where (variables, context, body) = split (tidyTopType whole)

equation :: [TyVar] -> TyCon -> [Type] -> Type -> Line
equation tyVars family arguments result = orUnknown (forAll (const True) variables sides)
  where
    (names, tidied) = tidyVarBndrs emptyTidyEnv tyVars
    variables = [Bndr tyVar Specified | tyVar <- tidied]
    sides = at Top (tidyType names (TyConApp family arguments)) <> " = " <> at Top (tidyType names result)

-- | The parameters and the body.
synonym :: TyCon -> Type -> [Line]
synonym tyCon body = [spaced (map binder variables), orUnknown (at Top (tidy body))]
  where (variables, tidy) = parameters tyCon

classHead :: TyCon -> [Type] -> Line
classHead tyCon superclasses =
  orUnknown (quantified (const False) variables (map tidy superclasses) (tidy itself))
  where
    (variables, tidy) = parameters tyCon
    itself = TyConApp tyCon (mkTyVarTys (tyConTyVars tyCon))

-- | With distinct names, and the renaming. The invisible ones are marked as inferred.
parameters :: TyCon -> ([TyVarBinder], Type -> Type)
parameters tyCon = (zipWith Bndr tidied (map flag (tyConBinders tyCon)), tidyType names)
  where
    (names, tidied) = tidyVarBndrs emptyTidyEnv (tyConTyVars tyCon)
    flag parameter = if isVisibleTyConBinder parameter then Specified else Inferred

-- | Inexpressible for whatever is unboxed, about representations, or part of Template Haskell.
kindOf :: TyCon -> Line
kindOf tyCon
  | isAtomic tyCon = mention (ATyCon liftedTypeKindTyCon)
  | isJust (isSort tyCon) || tyCon == arrowTyCon = inexpressible
  | moduleUnit (nameModule (getName tyCon)) == thUnit = inexpressible
  | Just body <- synTyConRhs_maybe tyCon, not (faithful (at Top body)) = inexpressible
  | otherwise = scheme (tyConKind tyCon)

isAtomic :: TyCon -> Bool
isAtomic tyCon = tyCon == liftedTypeKindTyCon || tyCon == constraintKindTyCon

-- | The type constructor that an instance is filed under, or @_@.
headOf :: [Type] -> Line
headOf [] = "_"
headOf arguments = case splitTyConApp_maybe (last arguments) of
  Just (tyCon, _) | not (isPromotedDataCon tyCon || isConstraintTuple tyCon) ->
    mention (ATyCon (fromMaybe tyCon (isSort tyCon)))
  _ -> "_"

data Position = Top | Operand | Argument deriving (Eq, Ord)

at :: Position -> Type -> Line
at position whole = case whole of
  TyVarTy tyVar -> variable tyVar
  AppTy _ _ -> let (function, arguments) = splitApplication whole []
               in applied (at Argument function) (applicationFlags function arguments) arguments
  FunTy _ _ from to | not (isConstraintArrow whole) ->
    bracket Operand (at Operand from <> " -> " <> at Top to)
  FunTy {} -> polymorphic
  ForAllTy _ _ -> polymorphic
  LitTy value -> literal value
  CastTy inner _ -> at position inner
  CoercionTy _ -> inexpressible
  TyConApp tyCon arguments
    | isAtomic tyCon -> mention (ATyCon tyCon)
    | Just sort <- isSort tyCon, [representation] <- arguments, mayBeLifted representation ->
        mention (ATyCon sort)
    | tyCon == unrestrictedFunTyCon || any isUnsaturated arguments, Just expansion <- coreView whole ->
        at position expansion
    | tyCon == arrowTyCon, _ : from : to : operands <- arguments, all mayBeLifted [from, to] ->
        applied "(->)" (repeat Required) operands
    | tyCon == listTyCon, [element] <- arguments -> "[" <> at Top element <> "]"
    | isTuple tyCon && length arguments == tyConArity tyCon && not (null arguments) ->
        "(" <> listed (map (at Top) arguments) <> ")"
    | otherwise -> applied (reference tyCon) (argumentFlags tyCon arguments) arguments
  where
    bracket from line = if position >= from then "(" <> line <> ")" else line
    polymorphic = let (variables, context, body) = split whole
                  in bracket Operand (quantified isInferred variables context body)
    applied function _ [] = function
    applied function flags arguments =
      bracket Argument (spaced (function : zipWith argument flags arguments))
    argument flag inner = (if flag == Required then "" else "@") <> at Argument inner
    splitApplication (AppTy function final) rest = splitApplication function (final : rest)
    splitApplication function rest = (function, rest)

reference :: TyCon -> Line
reference tyCon
  | isConstraintTuple tyCon = plain ('%' : show (tyConArity tyCon))
  | Just dataCon <- isPromotedDataCon_maybe tyCon = "'" <> mention (AConLike (RealDataCon dataCon))
  | faithful (kindOf tyCon) = mention (ATyCon tyCon)
  | otherwise = inexpressible

literal :: TyLit -> Line
literal value = plain $ case value of
  NumTyLit number -> show number
  StrTyLit string -> quoted (unpackFS string)
#if __GLASGOW_HASKELL__ >= 910
  CharTyLit character -> '\'' : quoted [character]
#endif
  where
    quoted string = "\"" ++ concatMap escaped string ++ "\""
    escaped character
      | character <= ' ' || character `elem` ("%\";,()[]{}" :: String) = printf "%%%02x" character
      | otherwise = [character]

-- | Whether a representation is the lifted one, or a variable that may stand for it.
mayBeLifted :: Type -> Bool
mayBeLifted representation = isLiftedRuntimeRep representation || isTyVarTy representation
  || case splitTyConApp_maybe representation of
       Just (boxed, [levity]) -> getOccString boxed == "BoxedRep" && isTyVarTy levity
       _ -> False

isUnsaturated :: Type -> Bool
isUnsaturated (TyConApp tyCon arguments) = isTypeSynonymTyCon tyCon && length arguments < tyConArity tyCon
isUnsaturated _ = False

isCallStack :: Type -> Bool
isCallStack constraint = case splitTyConApp_maybe constraint of
  Just (class_, [name, _]) -> getUnique class_ == ipClassKey && isStrLitTy name == Just "callStack"
  _ -> False

split :: Type -> ([TyVarBinder], [Type], Type)
split whole = (variables, context, body)
  where
    (variables, rest) = splitBinders whole
    (context, body) = splitContext rest
    splitContext inner@(FunTy _ _ constraint more) | isConstraintArrow inner =
      let (others, result) = splitContext more in (constraint : others, result)
    splitContext result = ([], result)

splitBinders :: Type -> ([TyVarBinder], Type)
splitBinders (ForAllTy first rest) = let (others, body) = splitBinders rest in (first : others, body)
splitBinders body = ([], body)

isInferred :: TyVarBinder -> Bool
isInferred (Bndr _ flag) = flag == Inferred

-- | @forall variables . context => body@. A body that is itself polymorphic stays a level of its own.
quantified :: (TyVarBinder -> Bool) -> [TyVarBinder] -> [Type] -> Type -> Line
quantified mayGo variables context body =
  forAll mayGo variables (foldMap ((<> " => ") . at Operand) context <> nested)
  where
    nested = case body of
      ForAllTy _ _ -> at Operand body
      _ -> at (if isConstraintArrow body then Operand else Top) body

-- | A variable for a multiplicity goes if nothing mentions it any more, and so does one for a
-- representation if it passes the test.
forAll :: (TyVarBinder -> Bool) -> [TyVarBinder] -> Line -> Line
forAll mayGo variables body = if null kept then body else "forall " <> spaced (map binder kept) <> " . " <> body
  where
    kept = filter (not . goes) variables
    mentioned = body <> foldMap (at Top . tyVarKind . binderVar) variables
    goes bound@(Bndr tyVar _) =
      (isMultiplicityVar tyVar || mayGo bound && isRepresentation tyVar) && not (mentioned `uses` tyVar)
    isRepresentation tyVar =
      fmap getOccString (tyConAppTyCon_maybe (tyVarKind tyVar)) `elem` [Just "RuntimeRep", Just "Levity"]

binder :: TyVarBinder -> Line
binder (Bndr tyVar flag)
  | flag == Inferred = "{" <> kinded <> "}"
  | flag == Required = "[" <> kinded <> "]"
  | isType = kinded
  | otherwise = "(" <> kinded <> ")"
  where
    kind = at Top (tyVarKind tyVar)
    isType = render keyName kind == "Type"
    kinded = if isType then variable tyVar else variable tyVar <> " :: " <> kind
