import Control.Applicative

either' :: Either String Int
either' = Left "no" <|> Right 1
