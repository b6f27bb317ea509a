import Data.Int (Int8)
import Data.Word (Word8)

square x = x * x

positive :: Int -> Bool
positive n = square n > 0

narrow :: Integer -> (Int8, Word8)
narrow n = (fromIntegral n, fromInteger n + 255)

-- >>> (positive 3037000500, square 3037000500 > 0, maxBound + (1 :: Int))
-- (False,True,-9223372036854775808)

-- >>> (narrow 200, 300 :: Word8, abs minBound :: Int8)
-- ((-56,199),44,-128)
