import Control.Applicative
import Control.Monad.Except

either' :: Either String Int
either' = Left "no" <|> Right 1
