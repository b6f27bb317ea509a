class Describe a where
  describe :: a -> String

instance Describe [a] where
  describe _ = "list"

instance Describe [Char] where
  describe _ = "text"

text = describe "a"
