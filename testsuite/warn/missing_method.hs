data Colour = Red

instance Semigroup Colour
