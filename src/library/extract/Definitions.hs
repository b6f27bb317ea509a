{-# LANGUAGE OverloadedStrings #-}

-- | The lines that describe a value, a type with its members, or an instance.
module Definitions (Parents, root, companions, describe, classInstance, familyInstance) where

import Compat
import Data.List (dropWhileEnd, elemIndex, nub)
import qualified Data.Map as Map
import Data.Maybe (isNothing, mapMaybe)
import GHC.Core.Class
import GHC.Core.Coercion.Axiom
import GHC.Core.ConLike (ConLike (..))
import GHC.Core.FamInstEnv
import GHC.Core.InstEnv
import GHC.Core.PatSyn
import GHC.Data.BooleanFormula (BooleanFormula (..))
import qualified GHC.Data.BooleanFormula as Formula
import GHC.Rename.Fixity (lookupFixityRn)
import GHC.Tc.Types (TcM)
import GHC.Tc.Utils.Env (tcLookupGlobal, tcLookupId)
import Line
import Notation

-- | The type or class that each name is exported under.
type Parents = Map.Map Name Name

-- | The thing whose lines describe this one too.
root :: TyThing -> TyThing
root (AConLike (RealDataCon dataCon)) = ATyCon (dataConTyCon dataCon)
root thing@(AnId value) = case idDetails value of
  RecSelId { sel_tycon = RecSelData tyCon } -> ATyCon tyCon
  RecSelId { sel_tycon = RecSelPatSyn patSyn } -> AConLike (PatSynCon patSyn)
  _ -> maybe thing (ATyCon . classTyCon) (isClassOpId_maybe value)
root thing = thing

-- | What must be described along with a thing, though its lines do not mention it.
companions :: TyThing -> [TyThing]
companions (ATyCon tyCon) = map ATyCon (tyConATs tyCon)
companions _ = []

describe :: Parents -> TyThing -> TcM [Line]
describe _ (AnId value) = sequence [entry "function" value Nothing [functionScheme (idType value)]]
describe _ (ATyCon tyCon) = typeWithMembers tyCon
describe parents (AConLike (PatSynCon patSyn)) = do
  parent <- mapM tcLookupGlobal (Map.lookup (getName patSyn) parents)
  sequence (patternSynonym parent patSyn : map (field "selector" parent) (patSynFieldLabels patSyn))
describe _ _ = pure []

-- | @keyword name fixity in parent; column; column@, without the empty columns at its end.
entry :: NamedThing a => Line -> a -> Maybe TyThing -> [Line] -> TcM Line
entry keyword thing parent columns = do
  Fixity _ precedence direction <- lookupFixityRn (getName thing)
  let word = case direction of { InfixL -> "infixl"; InfixR -> "infixr"; InfixN -> "infix" }
      fixity = [word <> " " <> number (max 0 precedence) | (precedence, direction) /= (9, InfixL)]
      under = ["in " <> mention it | Just it <- [parent]]
  pure (row (spaced (keyword : bare thing : fixity ++ under)) columns)

row :: Line -> [Line] -> Line
row header columns = header <> foldMap column (dropWhileEnd isEmpty columns)
  where
    column line = if isEmpty line then ";" else "; " <> line
    isEmpty = null . render keyName

bare :: NamedThing a => a -> Line
bare = plain . getOccString

number :: Int -> Line
number = plain . show

typeWithMembers :: TyCon -> TcM [Line]
typeWithMembers tyCon
  | tyCon == arrowTyCon = (: [row "data -> infixr 0" [arrowKind, "rr"]]) <$> abstract
  | tyCon `elem` [liftedTypeKindTyCon, constraintKindTyCon, anyTyCon]
      || isUnboxedTupleTyCon tyCon || isUnboxedSumTyCon tyCon = pure <$> abstract
  | not (faithful kind || isClassTyCon tyCon) = sequence (abstract : members)
  | isConstraintTuple tyCon = pure <$> alias (plain ('%' : show (tyConArity tyCon)))
  | writtenName tyCon /= getOccString tyCon = do
      named <- alias (mention (ATyCon tyCon))
      ([named, row ("data " <> plain (writtenName tyCon)) [kind, roles]] ++) <$> sequence members
  | Just class_ <- tyConClass_maybe tyCon = sequence $
      own "class" (roles : classColumns class_) : map method (classOpItems class_)
  | Just body <- synTyConRhs_maybe tyCon = sequence [own "synonym" (synonym tyCon body)]
  | isFamilyTyCon tyCon = sequence [family tyCon]
  | otherwise = sequence (own (if isNewTyCon tyCon then "newtype" else "data") [roles] : members)
  where
    kind = kindOf tyCon
    own keyword columns = entry keyword tyCon Nothing (kind : columns)
    abstract = own "data" []
    alias body = own "synonym" ["", body]
    arrowKind = scheme (mkVisFunTysMany [liftedTypeKind, liftedTypeKind] liftedTypeKind)
    roles = foldMap role (tyConRoles tyCon)
    role it = case it of { Nominal -> "n"; Representational -> "r"; Phantom -> "p" }
    dataFamily = ATyCon . fst <$> tyConFamInst_maybe tyCon
    members = map (constructor dataFamily) (tyConDataCons tyCon)
      ++ map (field "field" dataFamily) (nub (concatMap dataConFieldLabels (tyConDataCons tyCon)))

classColumns :: Class -> [Line]
classColumns class_ =
  [ classHead tyCon (if isPrimitive then [] else classSCTheta class_)
  , listed [spaced (positions from ++ "->" : positions to) | (from, to) <- snd (classTvsFds class_)]
  , listed (map (spaced . map bare) (alternatives (classMinimalDef class_))) ]
  where
    tyCon = classTyCon class_
    isPrimitive = tyCon `elem` [eqTyCon, heqTyCon, coercibleTyCon]
    positions = map number . mapMaybe (`elemIndex` classTyVars class_)

alternatives :: BooleanFormula Name -> [[Name]]
alternatives (Formula.Var name) = [[name]]
alternatives (Parens formula) = alternatives (unLoc formula)
alternatives (Or formulas) = concatMap (alternatives . unLoc) formulas
alternatives (And formulas) = map (nub . concat) (mapM (alternatives . unLoc) formulas)

method :: ClassOpItem -> TcM Line
method (selector, default_) = do
  withSignature <- sequence [tcLookupId name | Just (name, GenericDM _) <- [default_]]
  entry "method" selector Nothing (map (methodScheme . idType) (selector : withSignature))

family :: TyCon -> TcM Line
family tyCon = entry keyword tyCon (ATyCon . classTyCon <$> class_) $
  [kindOf tyCon, number (tyConArity tyCon), spaced injective, spaced shared] ++ equations
  where
    keyword | isDataFamilyTyCon tyCon = "data-family"
            | isOpenTypeFamilyTyCon tyCon = "family"
            | otherwise = "closed-family"
    class_ = tyConAssoc_maybe tyCon >>= tyConClass_maybe
    injective = [ number position | Injective flags <- [tyConInjectivityInfo tyCon]
                                  , (position, True) <- zip [0 ..] flags ]
    shared = [ maybe "_" number (elemIndex parameter (classTyVars owner))
             | Just owner <- [class_], parameter <- tyConTyVars tyCon ]
    equations =
      [ equation (tyConTyVars tyCon) tyCon (mkTyVarTys (tyConTyVars tyCon)) result
      | Just owner <- [class_], ATI it (Just (result, _)) <- classATItems owner, it == tyCon ] ++
      [ equation (cab_tvs branch) tyCon (cab_lhs branch) (cab_rhs branch)
      | Just axiom <- [isClosedSynFamilyTyConWithAxiom_maybe tyCon]
      , branch <- fromBranches (coAxiomBranches axiom) ]

constructor :: Maybe TyThing -> DataCon -> TcM Line
constructor parent dataCon = entry "constructor" dataCon parent
  [ scheme (dataConWrapperType dataCon)
  , foldMap (\bang -> if isBanged bang then "!" else "_") (dataConImplBangs dataCon)
  , labels (dataConFieldLabels dataCon)
  , counts universal (dataConStupidTheta dataCon)
  , if null refinements && dataConUserTyVars dataCon == variables then "" else scheme matcher ]
  where
    (universal, existential, refinements, provided, fields, _) = dataConFullSig dataCon
    variables = universal ++ existential
    context = dataConStupidTheta dataCon ++ map (equality . eqSpecPair) refinements ++ provided
    result = mkFamilyTyConApp (dataConTyCon dataCon) (mkTyVarTys universal)
    matcher = mkSpecForAllTys variables (constrained context (functionOf fields result))
    equality (tyVar, other)
      | tyVarKind tyVar `eqType` typeKind other = mkTyConApp eqTyCon [tyVarKind tyVar, mkTyVarTy tyVar, other]
      | otherwise = mkTyConApp heqTyCon [tyVarKind tyVar, typeKind other, mkTyVarTy tyVar, other]

patternSynonym :: Maybe TyThing -> PatSyn -> TcM Line
patternSynonym parent patSyn = entry keyword patSyn parent
  [scheme whole, foldMap (const "_") fields, labels (patSynFieldLabels patSyn), counts universal required]
  where
    keyword = if isNothing (patSynBuilder patSyn) then "matcher" else "pattern"
    (universal, required, existential, provided, fields, result) = patSynSigBndr patSyn
    whole = mkInvisForAllTys (universal ++ existential)
      (constrained (required ++ provided) (functionOf fields result))

labels :: [FieldLabel] -> Line
labels = spaced . map (bare . flSelector)

counts :: [variable] -> [Type] -> Line
counts universal required =
  spaced (number (length universal) : [number (length required) | not (null required)])

field :: Line -> Maybe TyThing -> FieldLabel -> TcM Line
field keyword parent label = do
  selector <- tcLookupId (flSelector label)
  entry keyword selector parent $
    if isNaughtyRecordSelector selector then ["?", "existential"] else [scheme (idType selector)]

-- | @instance Class Head overlap orphan; scheme@, where @Head@ is that of the last argument.
classInstance :: ClsInst -> Line
classInstance instance_ = row (spaced (header ++ overlap ++ orphan)) [instanceScheme (idType (is_dfun instance_))]
  where
    header = ["instance", mention (ATyCon (classTyCon (is_cls instance_))), headOf (is_tys instance_)]
    orphan = ["orphan" | isOrphan (is_orphan instance_)]
    overlap = case overlapMode (is_flag instance_) of
      NoOverlap _ -> []
      Overlappable _ -> ["overlappable"]
      Overlapping _ -> ["overlapping"]
      Overlaps _ -> ["overlaps"]
      _ -> ["incoherent"]

-- | Its arguments and its line. GHC shortens the equation of a data instance, so that is rebuilt.
familyInstance :: FamInst -> ([Type], Line)
familyInstance instance_ = (arguments, row header [equation variables tyCon arguments result])
  where
    tyCon = famInstTyCon instance_
    header = spaced ["equation", mention (ATyCon tyCon), headOf arguments]
    (variables, arguments, result) = case famInstRepTyCon_maybe instance_ of
      Just it | Just (_, written) <- tyConFamInst_maybe it ->
        (tyConTyVars it, written, mkTyConApp it (mkTyVarTys (tyConTyVars it)))
      _ -> (fi_tvs instance_, fi_tys instance_, fi_rhs instance_)
