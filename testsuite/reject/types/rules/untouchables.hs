{-# LANGUAGE GADTs #-}

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

-- A result type cannot be chosen under a match that teaches an equality.
isInt IntTag = True

-- Nor can that of a local function.
describe :: Tag a -> ()
describe tag = let name IntTag = "Int" in name tag `seq` ()
