{-# INLINE map #-}
{-# DEPRECATED old "use new" #-}
