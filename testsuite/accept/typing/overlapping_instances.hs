class Describe a where
  describe :: a -> String

instance {-# OVERLAPPABLE #-} Describe [a] where
  describe _ = "list"

instance Describe [Char] where
  describe _ = "text"

both = (describe "a", describe [True])
undecided x = describe [x]
