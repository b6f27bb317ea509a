instance forall {a} b. Show (a -> b) where
  show _ = "function"
