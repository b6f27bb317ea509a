{-# LANGUAGE Haskell2010 #-}
-- A rule needs no extension for `forall`, and its right side may use the left side's constraints.
build g = g (:) []

same x y = not (x /= y)

{-# RULES
"build" [~1] forall (g :: (a -> [a] -> [a]) -> [a] -> [a]). build g = g (:) ([] :: [a])
"order" forall x y. compare x y == EQ = same x y
"twice" reverse . reverse = id; "unit" [2] forall (f :: forall b. b -> b). const f () = f
  #-}
