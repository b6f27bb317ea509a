{-# LANGUAGE OverloadedStrings #-}

-- | Reads the interfaces of the modules in a list from GHC 9.0.2, and writes their facts to a folder.
module Main (main) where

import Control.Monad (forM)
import Data.List (isPrefixOf, sort, sortOn)
import qualified Data.Map as Map
import Data.Maybe (isJust)
import Definitions
import GHC (getSession, getSessionDynFlags, runGhc, setSessionDynFlags)
import GHC.Core (isOrphan)
import GHC.Core.ConLike (ConLike (..))
import GHC.Core.InstEnv
import GHC.Core.PatSyn (PatSyn)
import GHC.Driver.Types
import GHC.Iface.Load (loadInterfaceForName, loadModuleInterfaces, loadSrcInterface)
import GHC.Tc.Module (runTcInteractive)
import GHC.Tc.Utils.Env (tcGetInstEnvs, tcLookupGlobal, tcLookupTyCon)
import GHC.Tc.Utils.Monad (TcM, liftIO)
import GHC.Types.Avail (availNamesWithSelectors)
import GHC.Types.Name
import GHC.Types.Name.Set
import GHC.Unit.Module
import qualified GHC.Utils.Outputable as Outputable
import Notation
import System.Environment (getArgs)
import System.Exit (die)

main :: IO ()
main = do
  arguments <- getArgs
  case arguments of
    [libdir, list, folder] -> do
      modules <- filter (not . isPrefixOf "#") . lines <$> readFile list
      (_, files) <- runGhc (Just libdir) $ do
        _ <- getSessionDynFlags >>= setSessionDynFlags
        session <- getSession
        liftIO (runTcInteractive session (extract modules))
      maybe (die "GHC could not load every module") (mapM_ (save folder)) files
    _ -> die "usage: extract GHC-LIBDIR MODULE-LIST OUTPUT-FOLDER"
  where
    save folder (file, content) = writeFile (folder ++ "/" ++ file) (unlines (notice : content))
    notice = "# Written by extract/run from GHC 9.0.2. Do not edit."

extract :: [String] -> TcM [(FilePath, [String])]
extract modules = do
  exports <- mapM exportsOf modules
  things <- mapM tcLookupGlobal (nameSetElemsStable (mkNameSet (concat exports)))
  let patterns = sortOn getOccString [synonym | AConLike (PatSynCon synonym) <- things]
      owners = [owner | Just (ATyCon owner) <- map tyThingParent_maybe things]
        ++ [owner | Just owner <- map patternOwner patterns]
      exported = filter (not . isBuiltIn) ([tyCon | ATyCon tyCon <- things] ++ owners)
  functions <- forM [value | thing@(AnId value) <- things, not (hasParent thing)] $ \value ->
    (,) (getName value) . pure <$> function value
  types <- close patterns Map.empty (map getName exported ++ foldMap (foldMap mentions . snd) functions)
  instances <- instancesAmong types
  let written = render (spelling (Map.keys types))
  pure [ ("exports.txt", concat (zipWith exportLines modules exports))
       , ("definitions.txt", definitionLines written (Map.toList types ++ functions))
       , ("instances.txt", sort (map written instances)) ]
  where hasParent = isJust . tyThingParent_maybe

exportsOf :: String -> TcM [Name]
exportsOf name = do
  interface <- loadSrcInterface Outputable.empty (mkModuleName name) NotBoot Nothing
  loadModuleInterfaces Outputable.empty (dep_orphs (mi_deps interface))
  pure (concatMap availNamesWithSelectors (mi_exports interface))

type Types = Map.Map Name [Line]

-- | Adds the named types, and every type that they and their instances mention.
close :: [PatSyn] -> Types -> [Name] -> TcM Types
close patterns types [] = do
  wanted <- filter (`Map.notMember` types) . concatMap mentions <$> instancesAmong types
  if null wanted then pure types else close patterns types wanted
close patterns types (name : rest)
  | name `Map.member` types = close patterns types rest
  | otherwise = do
      _ <- loadInterfaceForName Outputable.empty name
      described <- tcLookupTyCon name >>= typeWithMembers patterns
      close patterns (Map.insert name described types) (concatMap mentions described ++ rest)

-- | The expressible instances whose class and argument types are all among these.
instancesAmong :: Types -> TcM [Line]
instancesAmong types = do
  loaded <- instEnvElts . ie_global <$> tcGetInstEnvs
  pure [ line
       | instance_ <- loaded, is_cls_nm instance_ `Map.member` types, not (leaks instance_)
       , all (`Map.member` types) (instanceMentions instance_)
       , let line = instanceLine instance_, faithful line ]
  where
    -- Bundled instances are visible everywhere, and this module's `Alternative (Either e)` would
    -- clash with the one that students write. Newer libraries no longer have it.
    leaks instance_ =
      isOrphan (is_orphan instance_) && origin (getName instance_) == "Control.Monad.Trans.Error"

origin :: Name -> String
origin = moduleNameString . moduleName . nameModule

-- | A type's bare name if no other has it, else @Origin/Name@.
spelling :: [Name] -> Name -> String
spelling names = \name ->
  if counts Map.! getOccString name == 1 then getOccString name
  else origin name ++ "/" ++ getOccString name
  where
    builtIn = ["Any", "Constraint", "Type"]
    counts = Map.fromListWith (+) [(name, 1 :: Int) | name <- builtIn ++ map getOccString names]

definitionLines :: (Line -> String) -> [(Name, [Line])] -> [String]
definitionLines written definitions = concat
  [ ("from " ++ home) : concatMap (map written . snd) (sortOn (key . fst) members)
  | (home, members) <- grouped [(origin name, (name, own)) | (name, own) <- definitions] ]
  where key name = (isValName name, getOccString name)

exportLines :: String -> [Name] -> [String]
exportLines moduleName_ names = ("module " ++ moduleName_) : concat
  [ wrap (keyword ++ " " ++ home) (sort members)
  | ((keyword, home), members) <-
      grouped [((namespace name, origin name), getOccString name) | name <- names] ]
  where namespace name = if isValName name then "values" else "types"

-- | Lines of about 100 columns that each start with the prefix.
wrap :: String -> [String] -> [String]
wrap _ [] = []
wrap prefix items = unwords (prefix : taken) : wrap prefix rest
  where
    widths = tail (scanl (\width item -> width + 1 + length item) (length prefix) items)
    (taken, rest) = splitAt (max 1 (length (takeWhile (<= 100) widths))) items

grouped :: Ord key => [(key, value)] -> [(key, [value])]
grouped pairs = Map.toList (Map.fromListWith (++) [(key, [value]) | (key, value) <- pairs])
