{-# RULES
"unused" forall x y. id x = x
"variable" forall f x. f x = x
  #-}
