suffixes [] = []
suffixes whole@(_ : rest) = whole : suffixes rest

squeeze (x : rest@(y : _))
  | x == y = squeeze rest
  | otherwise = x : squeeze rest
squeeze short = short

-- >>> (suffixes "abc", squeeze "aabcc")
-- (["abc","bc","c"],"abc")
