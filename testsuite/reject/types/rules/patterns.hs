-- The patterns of one column have one type.
column True = ()
column 'x' = ()

-- A field's pattern has the field's type.
field :: Maybe Bool -> ()
field (Just "yes") = ()

-- An as-pattern names the whole value.
whole :: [Bool] -> Bool
whole xs@(_ : _) = xs

-- A pattern's signature is checked.
signed :: Bool -> Bool
signed (c :: Char) = True

-- An equation has no more patterns than its type has arrows.
surplus :: Bool -> Bool
surplus x y = x
