{-# INLINE same #-}
{-# NOINLINE same #-}
same x = x
