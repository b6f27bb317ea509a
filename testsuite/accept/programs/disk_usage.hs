{-# LANGUAGE LambdaCase, RecordWildCards #-}
-- A command that totals the sizes of files under folders.
module Main (main) where

import Control.Monad
import Data.List (isPrefixOf, sortOn)
import Data.Ord (Down (..))
import Data.Tree
import System.Console.GetOpt
import System.Directory
import System.Environment
import System.Exit
import System.FilePath
import Text.Read (readMaybe)

data Options = Options {depth :: Maybe Int, hidden :: Bool, extensions :: [String]}

descriptions :: [OptDescr (Options -> Either String Options)]
descriptions =
  [ Option "d" ["depth"] (ReqArg setDepth "N") "how deep to look"
  , Option "a" ["all"] (NoArg (\options -> Right options {hidden = True})) "include hidden files"
  , Option "e" ["extension"] (OptArg addExtension_ "EXT") "count only these files"
  ]
  where
    setDepth text options = case readMaybe text of
      Just n | n >= 0 -> Right options {depth = Just n}
      _ -> Left ("not a depth: " ++ text)
    addExtension_ given options@Options {extensions} =
      pure options {extensions = maybe ".hs" ('.' :) given : extensions}

parseArguments :: [String] -> Either String (Options, [FilePath])
parseArguments arguments = case getOpt Permute descriptions arguments of
  (changes, paths, []) -> (,paths) <$> foldM (flip id) (Options Nothing False []) changes
  (_, _, problems) -> Left (concat problems)

measure :: Options -> FilePath -> IO (Tree (FilePath, Integer))
measure options@Options {..} path = doesDirectoryExist path >>= \case
  True | depth /= Just 0 -> do
    entries <- filter (\entry -> hidden || not ("." `isPrefixOf` entry)) <$> listDirectory path
    children <- forM entries $ measure options {depth = pred <$> depth} . (path </>)
    let size = snd . rootLabel
    pure (Node (takeFileName path, sum (map size children)) (sortOn (Down . size) children))
  _ -> do
    allowed <- readable <$> getPermissions path
    let counted = allowed && (null extensions || takeExtension path `elem` extensions)
    size <- if counted then getFileSize path else pure 0
    pure (pure (takeFileName path, size))

main :: IO ()
main = getArgs >>= \arguments -> case parseArguments arguments of
  Left problem -> getProgName >>= \program -> die (problem ++ usageInfo program descriptions)
  Right (options, paths) -> do
    here <- getCurrentDirectory
    forM_ (if null paths then [here] else map normalise paths) $ \path -> do
      tree <- measure options =<< makeAbsolute path
      changed <- getModificationTime path
      writeFile (takeBaseName path <.> "usage") (show changed ++ "\n" ++ drawTree (show <$> tree))
