{-# LANGUAGE UndecidableInstances #-}
class Size a where
  size :: a -> Int

instance Size [[a]] => Size [a] where
  size _ = 0

wrong = size "a"
