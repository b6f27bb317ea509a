infixl 5 <+>
infixr 6 <+>
a <+> _ = a
