{-# LANGUAGE OverloadedStrings #-}

-- | The lines that describe a value, a type with its members, or an instance.
module Definitions (function, typeWithMembers, patternOwner, instanceLine, instanceMentions) where

import Data.List (elemIndex, nub)
import Data.Maybe (mapMaybe)
import GHC.Core.Class
import GHC.Core.DataCon
import GHC.Core.InstEnv
import GHC.Core.PatSyn
import GHC.Core.TyCo.Rep
import GHC.Core.TyCon
import GHC.Core.Type
import GHC.Data.BooleanFormula
import GHC.Data.FastString (unpackFS)
import GHC.Rename.Fixity (lookupFixityRn)
import GHC.Tc.Types (TcM)
import GHC.Tc.Utils.Env (tcLookupId)
import GHC.Tc.Utils.TcType (tcSplitDFunTy)
import GHC.Types.Basic
import GHC.Types.Id
import GHC.Types.Name
import GHC.Types.SrcLoc (unLoc)
import GHC.Types.Var
import Notation

-- | @keyword name fixity; column; column@.
entry :: NamedThing a => Line -> a -> [Line] -> TcM Line
entry keyword thing columns = do
  Fixity _ precedence direction <- lookupFixityRn (getName thing)
  let word = case direction of { InfixL -> "infixl"; InfixR -> "infixr"; InfixN -> "infix" }
      fixity = [word <> " " <> plain (show precedence) | (precedence, direction) /= (9, InfixL)]
  pure (spaced (keyword : bare thing : fixity) <> foldMap column columns)
  where column line = if null (render (const "_") line) then ";" else "; " <> line

function :: Id -> TcM Line
function value = entry "function" value [scheme (idType value)]

typeWithMembers :: [PatSyn] -> TyCon -> TcM [Line]
typeWithMembers patterns tyCon
  | Just class_ <- tyConClass_maybe tyCon = sequence $
      entry "class" tyCon (kind : classColumns class_) : map method (classMethods class_)
  | Just body <- synTyConRhs_maybe tyCon = sequence
      [entry "synonym" tyCon [kind, binders (parameters tyCon), synonymBody body]]
  | otherwise = sequence $
      entry (if isNewTyCon tyCon then "newtype" else "data") tyCon [kind]
        : map constructor (tyConDataCons tyCon)
        ++ map field (nub (concatMap dataConFieldLabels (tyConDataCons tyCon)))
        ++ map patternSynonym (filter ((== Just tyCon) . patternOwner) patterns)
  where
    kind = if isFamilyTyCon tyCon then "?" else scheme (tyConKind tyCon)
    synonymBody body = let line = quantified [] [] body in if faithful line then line else "?"

-- | The parameters that are not written, which are kind variables, are marked as inferred.
parameters :: TyCon -> [TyVarBinder]
parameters tyCon =
  [ Bndr (binderVar binder) (if isVisibleTyConBinder binder then Specified else Inferred)
  | binder <- tyConBinders tyCon ]

classColumns :: Class -> [Line]
classColumns class_ =
  [ quantified (parameters tyCon) (classSCTheta class_) itself
  , listed [spaced (positions from ++ "->" : positions to) | (from, to) <- snd (classTvsFds class_)]
  , listed (map (spaced . map bare) (alternatives (classMinimalDef class_))) ]
  where
    tyCon = classTyCon class_
    itself = mkTyConApp tyCon (mkTyVarTys (tyConTyVars tyCon))
    positions = map (plain . show) . mapMaybe (`elemIndex` tyConVisibleTyVars tyCon)

alternatives :: BooleanFormula Name -> [[Name]]
alternatives (Var name) = [[name]]
alternatives (Parens formula) = alternatives (unLoc formula)
alternatives (Or formulas) = concatMap (alternatives . unLoc) formulas
alternatives (And formulas) = map (nub . concat) (mapM (alternatives . unLoc) formulas)

method :: Id -> TcM Line
method selector = entry "method" selector [line]
  where
    line = case splitForAllVarBndrs (tidyTopType (idType selector)) of
      (variables, FunTy InvisArg _ itself own) | faithful (scheme (idType selector)) ->
        quantified variables [itself] own
      _ -> "?"

constructor :: DataCon -> TcM Line
constructor dataCon = entry "constructor" dataCon $
  [line, spaced (map strictness (dataConImplBangs dataCon))]
    ++ [spaced (map (plain . unpackFS . flLabel) labels) | not (null labels)]
  where
    labels = dataConFieldLabels dataCon
    refinesItsType = not (null (dataConEqSpec dataCon))
    line = if refinesItsType then "?" else scheme (dataConWrapperType dataCon)
    strictness bang = if isBanged bang then "!" else "_"

field :: FieldLabel -> TcM Line
field label = do
  selector <- tcLookupId (flSelector label)
  entry "field" selector
    [if isNaughtyRecordSelector selector then "?" else scheme (idType selector)]

patternOwner :: PatSyn -> Maybe TyCon
patternOwner synonym = let (_, _, _, _, _, result) = patSynSig synonym in tyConAppTyCon_maybe result

patternSynonym :: PatSyn -> TcM Line
patternSynonym synonym = entry "pattern" synonym [line, spaced ("_" <$ fields)]
  where
    (variables, required, existentials, provided, fields, result) = patSynSig synonym
    line | null required && null existentials && null provided =
             scheme (mkSpecForAllTys variables (mkVisFunTys fields result))
         | otherwise = "?"

-- | @instance Class Head overlap; scheme@, where @Head@ is that of the last argument.
instanceLine :: ClsInst -> Line
instanceLine instance_ =
  spaced (["instance", reference (classTyCon class_), lastHead] ++ overlap)
    <> "; " <> scheme (idType (is_dfun instance_))
  where
    (_, _, class_, arguments) = tcSplitDFunTy (idType (is_dfun instance_))
    lastHead = case reverse arguments of
      argument : _ | Just (tyCon, _) <- splitTyConApp_maybe argument ->
        if isArrow tyCon then "->" else reference tyCon
      _ -> "_"
    overlap = case overlapMode (is_flag instance_) of
      NoOverlap _ -> []
      Overlappable _ -> ["overlappable"]
      Overlapping _ -> ["overlapping"]
      Overlaps _ -> ["overlaps"]
      Incoherent _ -> ["incoherent"]

-- | The types in an instance's arguments.
instanceMentions :: ClsInst -> [Name]
instanceMentions = concatMap (mentions . scheme) . is_tys
