{-# LANGUAGE LambdaCase, MultiWayIf, OverloadedStrings, ParallelListComp #-}

-- An application has the function's result type.
applied f x = f x x

-- A section supplies one argument.
sections = ((True &&), (`replicate` 'x'), (,'x'))

-- Literals and negation are overloaded.
literals () = (-1, 0.5, "text", 'c')

-- A range needs Enum.
range low = [low ..]

-- Conditions are Bool, and branches have one type.
branches a b x y = if a then x else if | b -> y | otherwise -> x

-- Each column of \cases has one type.
columns = \cases { True x -> [x]; False _ -> [] }

-- A do block needs Monad, and MonadFail if a pattern can fail.
twice action = do { x <- action; let { y = x }; pure (x, y) }
firstOf action = do { x : _ <- action; pure x }

-- A comprehension draws from lists, also side by side.
pairs xs ys = [(x, y) | Just x <- xs, x | y <- ys]
