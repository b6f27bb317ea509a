data Nat = Z | S Nat deriving (Eq, Show)

instance Num Nat where
  Z + n = n
  S m + n = S (m + n)
  Z * _ = Z
  S m * n = n + m * n
  fromInteger n = if n <= 0 then Z else S (fromInteger (n - 1))
  abs = id
  signum = id
  negate _ = Z

-- >>> 2 * S 1 + (-5)
-- S (S (S (S Z)))
