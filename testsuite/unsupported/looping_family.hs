{-# LANGUAGE TypeFamilies, UndecidableInstances #-}

type family Grow a where
  Grow a = Grow [a]

-- A reduction that never ends meets a limit.
grown :: Grow Bool -> Bool
grown x = x
