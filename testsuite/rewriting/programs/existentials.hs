{-# LANGUAGE ExistentialQuantification #-}
class Weighed a where
  weight :: a -> Int

instance Weighed Bool where
  weight b = if b then 1 else 0

instance Weighed Char where
  weight = fromEnum

data Parcel = forall a. Weighed a => Parcel a

load [] = 0
load (Parcel x : rest) = weight x + load rest

-- >>> load [Parcel True, Parcel 'a']
-- 98
