{-# LANGUAGE GHC2024 #-}
import Prelude hiding (type (~))

both = \cases
  True True -> True
  _ _ -> False

sign n = \cases | n < 0 -> "negative"
                | otherwise -> "other"

unwrap :: Maybe a -> [a]
unwrap (Just @element x) = [x :: element]
unwrap Nothing = []
