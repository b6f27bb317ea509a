import Control.Monad.Error

half :: Int -> ErrorT String IO Int
half n = do
  when (odd n) (throwError "odd")
  return (n `div` 2)
