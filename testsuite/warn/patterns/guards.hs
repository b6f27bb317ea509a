module Guards where

late :: Int -> Char
late n
  | otherwise = 'a'
  | n < 0 = 'b'

twice :: Int -> Char
twice n
  | even n = 'a'
  | even n = 'b'
  | otherwise = 'c'

half :: [(Char, Int)] -> Int
half table | Just found <- lookup 'k' table = found

spelled :: Double -> Bool
spelled 16 = True
spelled 1.6e1 = True
spelled _ = False
