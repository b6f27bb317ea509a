{-# LANGUAGE MonoLocalBinds #-}

-- A local function that mentions only closed names is generalised.
closed n = (n, twice True, twice 'x')
  where
    once x = [x]
    twice x = once x ++ once x

-- Any other needs a signature.
tagged :: Int -> ((Int, Bool), (Int, Char))
tagged n = (tag True, tag 'x')
  where
    tag :: a -> (Int, a)
    tag x = (n, x)
