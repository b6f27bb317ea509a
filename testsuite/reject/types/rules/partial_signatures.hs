{-# LANGUAGE PartialTypeSignatures #-}

-- The written part of a partial signature is checked.
written :: _ -> Char
written x = not x

-- A named wildcard is one type throughout.
named :: _a -> _a
named True = 'x'

-- A variable of a partial signature stands for every type.
general :: a -> _
general x = not x
