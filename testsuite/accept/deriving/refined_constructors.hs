{-# LANGUAGE GADTs #-}
module RefinedConstructors where

data Term a where
  Number :: Int -> Term Int
  Truth :: Bool -> Term Bool
  Shown :: Show b => b -> Term String

deriving instance Show (Term a)

data Value a where
  Whole :: Int -> Value Int
  Function :: (Int -> Int) -> Value Bool
  Many :: Eq b => [b] -> Value [b]

deriving instance Eq (Value Int)
deriving instance Eq (Value [a])

data Some a = forall b. Some b a
deriving instance Functor Some
