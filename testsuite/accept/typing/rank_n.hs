import Control.Monad.ST
import Data.STRef

both :: (forall a. a -> a) -> (Int, Bool)
both f = (f 1, f True)

alias = both
annotated (f :: forall a. [a] -> Int) = f "a" + f [()]
counted = runST $ do
  cell <- newSTRef 'a'
  readSTRef cell
