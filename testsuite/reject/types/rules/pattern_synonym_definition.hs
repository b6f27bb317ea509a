{-# LANGUAGE PatternSynonyms #-}

-- A synonym provides only what its pattern does.
pattern Shown :: () => Show a => a -> Maybe a
pattern Shown x = Just x
