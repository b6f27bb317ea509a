{-# LANGUAGE PatternSynonyms #-}

pattern Single :: a -> [a]
pattern Single x = [x]

pattern Head :: a -> [a]
pattern Head x <- x : _

-- A synonym matches values of its result type.
unwrap :: Maybe a -> a
unwrap (Single x) = x

-- A one-way synonym builds nothing.
built = Head 'x'
