{-# LANGUAGE GADTs #-}

-- A constructor returns its own type.
data Tag a where
  Tag :: Maybe a

-- A newtype hides no type.
newtype Hidden = forall a. Hidden a
