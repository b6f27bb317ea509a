data Answer = Yes | No | Maybe deriving (Eq, Show)

both Yes Yes = Yes
both No _ = No
both _ No = No
both _ _ = Maybe

-- >>> [both Yes Yes, both No undefined, both Maybe No, both Yes Maybe]
-- [Yes,No,No,Maybe]
