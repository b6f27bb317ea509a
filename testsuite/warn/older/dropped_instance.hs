import Control.Monad.ST

first :: [Int] -> ST s Int
first xs = do
  x : _ <- return xs
  return x
