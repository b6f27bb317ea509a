{-# LANGUAGE TypeFamilies #-}

class Keyed a where
  type Key a

-- An associated equation stands inside an instance.
type instance Key Int = Int

-- Its argument is the instance's.
instance Keyed Bool where
  type Key Char = Int
