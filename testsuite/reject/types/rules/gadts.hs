{-# LANGUAGE GADTs #-}

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

-- A constructor builds only its own index.
built :: Tag Char
built = IntTag

-- A branch has the type that its own match teaches.
zero :: Tag a -> a
zero IntTag = False
zero BoolTag = False

-- What a match teaches ends with its branch.
outside :: Tag a -> a -> Int
outside tag x = (case tag of IntTag -> x) + x

-- A match teaches nothing about another variable.
another :: Tag a -> b -> Int
another IntTag y = y
