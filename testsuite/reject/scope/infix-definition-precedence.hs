infixl 7 <.>
x : _ <.> _ = x
