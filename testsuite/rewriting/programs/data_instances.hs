{-# LANGUAGE LambdaCase, TypeFamilies #-}
data family Packed a
data instance Packed Int = None | Some {count :: Int}

add :: Packed Int -> Packed Int -> Packed Int
add = \cases
  None other -> other
  (Some a) other | Some b <- other -> other {count = a + b}
  other _ -> other

-- >>> (count (add (Some 1) (Some 2)), count (add None (Some 2)), count (add (Some 1) None))
-- (3,2,1)
