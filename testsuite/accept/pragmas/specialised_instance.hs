newtype Box a = Box a

instance Eq a => Eq (Box a) where
  {-# SPECIALISE instance Eq b => Eq (Box [b]) #-}
  {-# SPECIALISE (==) :: Box Int -> Box Int -> Bool #-}
  Box x == Box y = x == y

{-# ANN module "checked" #-}
{-# ANN type Box ("a box" :: String) #-}
