{-# LANGUAGE TypeFamilies #-}

type family Element c

-- A variable that occurs only under a family is ambiguous.
keep :: Element c -> Element c
keep x = x
