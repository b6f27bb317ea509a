{-# LANGUAGE CPP #-}

-- | The parts of GHC's API that differ between the GHC that tyrs follows and the older one.
module Compat (module Api, units, exportedNames, bundledNames, completeSets, argumentFlags,
               applicationFlags, isConstraintArrow, isSort, arrowTyCon, constrained, functionOf) where

import GHC.Core.ConLike (ConLike)
import GHC.Core.TyCo.Rep (Scaled (..), Type (..))
import GHC.Tc.Utils.Monad (TcM)
import GHC.Types.Avail
#if __GLASGOW_HASKELL__ >= 910
import GHC.Builtin.Types.Prim (fUNTyCon)
import GHC.Plugins as Api hiding (Line, count, isEmpty, keyword, line, split, word, (<>))
import GHC.Tc.Utils.Monad (getEps)
import GHC.Tc.Utils.TcType as Api (eqType)
import GHC.Types.CompleteMatch (cmConLikes)
import GHC.Types.Fixity as Api
import GHC.Types.TyThing as Api (TyThing (..))
import GHC.Types.Unique.DSet (uniqDSetToList)
import GHC.Unit.External (eps_complete_matches)
import GHC.Unit.Module.Deps as Api (dep_orphs)

units :: HscEnv -> [UnitInfo]
units = listUnitInfo . hsc_units

exportedNames :: AvailInfo -> [Name]
exportedNames = availNames

completeSets :: TcM [[ConLike]]
completeSets = map (uniqDSetToList . cmConLikes) . eps_complete_matches <$> getEps

argumentFlags :: TyCon -> [Type] -> [ForAllTyFlag]
argumentFlags = tyConForAllTyFlags

applicationFlags :: Type -> [Type] -> [ForAllTyFlag]
applicationFlags = appTyForAllTyFlags

isConstraintArrow :: Type -> Bool
isConstraintArrow whole = case whole of { FunTy flag _ _ _ -> isInvisibleFunArg flag; _ -> False }

-- | @TYPE@ or @CONSTRAINT@, with the kind that it makes of a lifted representation.
isSort :: TyCon -> Maybe TyCon
isSort = (`lookup` [(tYPETyCon, liftedTypeKindTyCon), (cONSTRAINTTyCon, constraintKindTyCon)])

arrowTyCon :: TyCon
arrowTyCon = fUNTyCon

constrained :: [Type] -> Type -> Type
constrained = mkInvisFunTys
#else
import GHC.Builtin.Types.Prim (tYPETyCon)
import GHC.Plugins as Api hiding (count, isEmpty, keyword, split, word, (<>))

units :: HscEnv -> [UnitInfo]
units = listUnitInfo . unitState . hsc_dflags

exportedNames :: AvailInfo -> [Name]
exportedNames = availNamesWithSelectors

-- | Those of the older GHC are not compared.
completeSets :: TcM [[ConLike]]
completeSets = pure []

argumentFlags :: TyCon -> [Type] -> [ArgFlag]
argumentFlags = tyConArgFlags

applicationFlags :: Type -> [Type] -> [ArgFlag]
applicationFlags = appTyArgFlags

isConstraintArrow :: Type -> Bool
isConstraintArrow whole = case whole of { FunTy InvisArg _ _ _ -> True; _ -> False }

isSort :: TyCon -> Maybe TyCon
isSort = (`lookup` [(tYPETyCon, liftedTypeKindTyCon)])

arrowTyCon :: TyCon
arrowTyCon = funTyCon

constrained :: [Type] -> Type -> Type
constrained = mkInvisFunTysMany
#endif

functionOf :: [Scaled Type] -> Type -> Type
functionOf fields = mkVisFunTysMany [field | Scaled _ field <- fields]

-- | The names that an export puts under a type or class, each with that parent.
bundledNames :: AvailInfo -> [(Name, Name)]
bundledNames export =
  [(name, availName export) | name <- exportedNames export, name /= availName export]
