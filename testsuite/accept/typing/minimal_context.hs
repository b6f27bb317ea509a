between low high x = low <= x && x /= high

sameLists xs ys = xs ++ [] == ys

total xs = sum (fmap fromIntegral xs) / 2

twice action = action >> action
