data Shown a = Show a => Shown a

class Sample a where sample :: Shown a
instance Sample Int where sample = Shown 0

newtype Age = Age Int deriving Sample
