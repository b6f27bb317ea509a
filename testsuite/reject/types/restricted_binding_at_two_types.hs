plus = (+)

whole = plus 1 (2 :: Int)
part = plus 1 (2 :: Double)
