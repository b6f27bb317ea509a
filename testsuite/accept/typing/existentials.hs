data Showable = forall a. Show a => Showable a

display (Showable x) = show x
everything = map display [Showable 1, Showable "a"]
