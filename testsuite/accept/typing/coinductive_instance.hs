{-# LANGUAGE UndecidableInstances #-}
newtype Fix f = In (f (Fix f))

deriving instance Show (f (Fix f)) => Show (Fix f)

shown = show (In (Just (In Nothing)))
