first (cons x _) = x
final (xs ++ [x]) = x
