{-# LANGUAGE MonoLocalBinds #-}

-- A local function that mentions a parameter is not generalised.
tagged :: Int -> ((Int, Bool), (Int, Char))
tagged n = (tag True, tag 'x')
  where
    tag x = (n, x)
