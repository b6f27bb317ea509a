{-# LANGUAGE LiberalTypeSynonyms #-}

type Apply f = f Int
type Twice a = (a, a)
type Ignore a = Bool

-- A synonym may lack arguments that expansion supplies.
pair :: Apply Twice
pair = (1, 2)

-- Its argument may have a forall.
ignored :: Ignore (forall a. a)
ignored = True
