import Data.Char (chr, ord)

shift n c = chr ((ord c - ord 'a' + n) `mod` 26 + ord 'a')

-- >>> ([shift 3 c | c <- "xyz"], succ 'a', pred 'a', 'a' < 'B', toEnum 10 : "\"\\\128\&1")
-- ("abc",'b','`',False,"\n\"\\\128\&1")
