{-# LANGUAGE OverloadedStrings #-}

-- | Reads the interfaces of the packages in a list from GHC, and writes a file of facts for each.
module Main (main) where

import Compat
import Control.Monad (foldM, forM, forM_)
import Data.List (isPrefixOf, sort, sortOn)
import qualified Data.Map as Map
import Data.Maybe (fromMaybe, isNothing)
import qualified Data.Set as Set
import Data.Version (showVersion)
import Definitions
import GHC (getSession, getSessionDynFlags, runGhc, setSessionDynFlags)
import GHC.Core.FamInstEnv
import GHC.Core.InstEnv
import GHC.Iface.Load (loadSysInterface)
import GHC.Settings.Config (cProjectVersion)
import GHC.Tc.Instance.Family (tcGetFamInstEnvs)
import GHC.Tc.Module (runTcInteractive)
import GHC.Tc.Types (TcM)
import GHC.Tc.Utils.Env (tcGetInstEnvs, tcLookupGlobal)
import GHC.Tc.Utils.Monad (initIfaceTcRn)
import Line
import Notation (scheme)
import System.Environment (getArgs)
import System.Exit (die)
import System.IO (IOMode (WriteMode), hPutStr, hSetEncoding, utf8, withFile)

-- | A package of the list, with its exposed modules.
data Package = Package UnitInfo [Exposed]

data Exposed = Exposed
  { exposedName :: String, exported :: [Name], parents :: [(Name, Name)], orphans :: [Module] }

-- | The lines for a definition or an instance, and the package in whose file they go.
data Block = Block { file :: String, home :: String, content :: [Line] }

-- | By the name of the definition, dictionary or axiom.
type Blocks = Map.Map Name Block

main :: IO ()
main = do
  arguments <- getArgs
  case arguments of
    [libdir, list, folder] -> do
      wanted <- map words . filter (not . isPrefixOf "#") . lines <$> readFile list
      (_, files) <- runGhc (Just libdir) $ do
        _ <- getSessionDynFlags >>= setSessionDynFlags
        session <- getSession
        found <- liftIO (sequence [find (units session) name rest | name : rest <- wanted])
        liftIO (runTcInteractive session (mapM (uncurry load) found >>= extract))
      maybe (die "GHC could not load every module") (mapM_ (save folder)) files
    _ -> die "usage: extract GHC-LIBDIR PACKAGE-LIST OUTPUT-FOLDER"
  where
    find installed name leftOut = case filter (isMainLibrary name) installed of
      [unit] -> pure (unit, map (drop 1) leftOut)
      _ -> die ("exactly one version of " ++ name ++ " must be installed")
    isMainLibrary name unit = unitPackageNameString unit == name && isNothing (unitComponentName unit)
    save folder (name, written) = withFile (folder ++ "/" ++ name ++ ".txt") WriteMode $ \handle -> do
      hSetEncoding handle utf8
      hPutStr handle (unlines (notice : written))
    notice = "# Written by extract/run from GHC " ++ cProjectVersion ++ ". Do not edit."

interface :: Module -> TcM ModIface
interface = initIfaceTcRn . loadSysInterface empty

load :: UnitInfo -> [String] -> TcM Package
load unit leftOut = fmap (Package unit) . forM (sortOn fst modules) $ \(name, source) -> do
  loaded <- interface source
  let brought = source : dep_orphs (mi_deps loaded)
      names = filter (not . isSyntax) (concatMap exportedNames (mi_exports loaded))
  mapM_ interface brought
  pure (Exposed name names (concatMap bundledNames (mi_exports loaded)) brought)
  where
    modules = [ (moduleNameString name, fromMaybe (mkModule (mkUnit unit) name) source)
              | (name, source) <- unitExposedModules unit, moduleNameString name `notElem` leftOut ]
    isSyntax name = getOccString name `elem` ["[]", ":", "->"] || "(" `isPrefixOf` getOccString name

extract :: [Package] -> TcM [(String, [String])]
extract packages = do
  blocks <- foldM add Map.empty packages
  sets <- filter (all ((`Map.member` blocks) . getName . root)) . map (map AConLike) <$> completeSets
  let complete = [ (blocks Map.! getName (root first)) { content = [spaced ("complete" : map mention set)] }
                 | set@(first : _) <- map (sortOn key) sets ]
      byFile = grouped [(file block, block) | block <- Map.elems blocks ++ complete]
      holders = Set.fromList [home block | block <- Map.elems blocks, any isOrphanLine (content block)]
  pure [ (name, fileLines holders package (fromMaybe [] (lookup name byFile)))
       | package@(Package unit _) <- packages, let name = unitPackageNameString unit ]
  where
    allParents = Map.fromList [pair | Package _ modules <- packages, pair <- concatMap parents modules]
    files = [(mkUnit unit, unitPackageNameString unit) | Package unit _ <- packages]
    isOrphanLine line = case words (takeWhile (/= ';') (render keyName line)) of
      "instance" : rest -> "orphan" `elem` rest
      _ -> False
    -- What comes from a package that is not listed goes with the first one that needs it.
    add blocks (Package unit modules) = do
      let block name = Block (fromMaybe (unitPackageNameString unit) (lookup (moduleUnit (nameModule name)) files))
                             (origin (nameModule name))
      things <- mapM tcLookupGlobal (concatMap exported modules)
      close allParents block blocks things

-- | Adds these things, all that they mention, and the instances among the result.
close :: Parents -> (Name -> [Line] -> Block) -> Blocks -> [TyThing] -> TcM Blocks
close allParents block = go
  where
    go blocks [] = do
      found <- newInstances blocks
      if null found then pure blocks else
        go (Map.union blocks (Map.fromList [(name, block name [line]) | (name, line) <- found]))
           (concatMap (mentioned . snd) found)
    go blocks (next : rest)
      | name `Map.member` blocks = go blocks rest
      | otherwise = do
          loaded <- interface (nameModule name)
          forM_ (dep_orphs (mi_deps loaded)) interface
          described <- describe allParents thing
          go (Map.insert name (block name described) blocks)
             (companions thing ++ concatMap mentioned described ++ rest)
      where
        thing = root next
        name = getName thing

mentioned :: Line -> [TyThing]
mentioned = map snd . mentions

-- | The expressible instances, not yet described, whose class and argument types all are.
newInstances :: Blocks -> TcM [(Name, Line)]
newInstances blocks = do
  ofClasses <- instEnvElts . ie_global <$> tcGetInstEnvs
  ofFamilies <- famInstEnvElts . fst <$> tcGetFamInstEnvs
  let candidates = [ (is_cls_nm it, getName it, (is_tys it, classInstance it))
                   | it <- ofClasses, not (isCTupleTyConName (is_cls_nm it)) ]
        ++ [(fi_fam it, getName it, familyInstance it) | it <- ofFamilies]
  pure [ (name, line)
       | (class_, name, ~(arguments, line)) <- candidates, isKnown class_, not (isKnown name)
       , all (isKnown . getName . root) (concatMap (mentioned . scheme . expandTypeSynonyms) arguments)
       , faithful line ]
  where isKnown = (`Map.member` blocks)

fileLines :: Set.Set String -> Package -> [Block] -> [String]
fileLines holders (Package unit modules) blocks =
  unwords ["package", unitPackageNameString unit, showVersion (unitPackageVersion unit)]
    : nameLines (Set.toList short) ++ concatMap moduleLines modules ++ concatMap originLines homes
  where
    homes = grouped [(home block, map (render spell) (content block)) | block <- blocks]
    originLines (name, described) = ("from " ++ name) : concat (Set.toList (Set.fromList described))
    moduleLines exposed = ("module " ++ exposedName exposed)
      : wrap "orphans" (Set.toList (Set.fromList (map origin (orphans exposed)) `Set.intersection` holders))
      ++ nameLines (map key (exported exposed))
    spell named = if named `Set.member` short then keyName named else keyOrigin named ++ "/" ++ keyName named
    short = shortNames [named | block <- blocks, line <- content block, (named, _) <- mentions line]

-- | Of the things with one name, the most mentioned is written without its origin, unless the name
-- could be taken for a part of the notation.
shortNames :: [Key] -> Set.Set Key
shortNames keys = Set.fromList
  [ snd (maximum rivals)
  | ((_, name), rivals) <- grouped [((isValue it, keyName it), (count, it)) | (it, count) <- counts]
  , name `notElem` ["?", ".", "="], not (any (`isPrefixOf` name) ["@", "%"]) ]
  where counts = Map.toList (Map.fromListWith (+) [(it, 1 :: Int) | it <- keys])

nameLines :: [Key] -> [String]
nameLines keys = concat
  [ wrap ((if values then "values " else "types ") ++ source) (sort names)
  | ((values, source), names) <- grouped [((isValue it, keyOrigin it), keyName it) | it <- keys] ]

-- | Lines of about 100 columns that each start with the prefix.
wrap :: String -> [String] -> [String]
wrap _ [] = []
wrap prefix items = unwords (prefix : taken) : wrap prefix rest
  where
    widths = drop 1 (scanl (\width item -> width + 1 + length item) (length prefix) items)
    (taken, rest) = splitAt (max 1 (length (takeWhile (<= 100) widths))) items

grouped :: Ord key => [(key, value)] -> [(key, [value])]
grouped pairs = Map.toList (Map.fromListWith (++) [(first, [second]) | (first, second) <- pairs])
