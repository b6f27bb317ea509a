-- Orders the steps of a build, and reports cycles among them.
module Main (main) where

import Control.Monad (forM_, unless)
import Control.Monad.Trans.Class (lift)
import Control.Monad.Trans.Except
import Control.Monad.Trans.Writer
import Data.Array ((!))
import Data.Graph
import Data.List (intercalate)
import Data.Map qualified as Map
import Data.Maybe (mapMaybe)
import Data.Tree (flatten, foldTree)

data Step key = Step {target :: key, seconds :: Int, needs :: [key]}

data Problem key = Cycle [key] | Missing key key deriving (Show, Functor)

type Plan key = ExceptT (Problem key) (Writer [String])

nodes :: [Step key] -> [(Step key, key, [key])]
nodes steps = [(step, target step, needs step) | step <- steps]

validate :: Ord key => [Step key] -> Plan key ()
validate steps = forM_ steps $ \step -> forM_ (needs step) $ \need ->
  unless (need `Map.member` known) (throwE (Missing (target step) need))
  where known = Map.fromList [(target step, ()) | step <- steps]

order :: (Ord key, Show key) => [Step key] -> Plan key [Step key]
order steps = validate steps >> mapM single (stronglyConnComp (nodes steps))
  where
    single (AcyclicSCC step) = step <$ lift (tell ["planned " ++ show (target step)])
    single component = throwE (Cycle (target <$> flattenSCC component))

affectedBy :: Ord key => [Step key] -> [key] -> [key]
affectedBy steps changed =
  [key | vertex <- concatMap flatten forest, let (_, key, _) = nodeAt vertex]
  where
    (graph, nodeAt, vertexOf) = graphFromEdges (nodes steps)
    forest = dfs (transposeG graph) (mapMaybe vertexOf changed)

deepest :: Graph -> Int
deepest graph = maximum (0 : map (foldTree (\_ below -> 1 + maximum (0 : below))) (dff graph))

roots :: Graph -> [Vertex]
roots graph = [vertex | vertex <- topSort graph, indegree graph ! vertex == 0]

main :: IO ()
main = do
  let steps = [Step "link" 2 ["parse", "check"], Step "check" 9 ["parse"], Step "parse" 4 []]
      forgiving = order steps `catchE` \problem -> case problem of
        Missing _ _ -> pure steps
        Cycle keys -> except (Left (intercalate " -> " keys))
      (outcome, notes) = runWriter (runExceptT (withExceptT ("cycle: " ++) forgiving))
      chain = buildG (0, 2) [(0, 1), (1, 2)]
  mapM_ putStrLn notes
  either putStrLn (print . sum . map seconds) outcome
  print (affectedBy steps ["check"], deepest chain, roots chain)
