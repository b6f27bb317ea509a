{-# LANGUAGE LambdaCase #-}
both = \cases
  True True -> True
  _ -> False
