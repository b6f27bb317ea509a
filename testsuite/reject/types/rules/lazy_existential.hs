data Shown = forall a. Show a => Shown a

-- A lazy pattern cannot open a hidden type.
display :: Shown -> String
display ~(Shown _) = "something"
