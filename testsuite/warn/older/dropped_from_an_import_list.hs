import Control.Monad.Reader (Reader, ask, forM)

scaled :: [Int] -> Reader Int [Int]
scaled xs = forM xs (\x -> fmap (* x) ask)
