infixr 5 +++
infixl 6 :+:

data Sum = Lit Int | Sum :+: Sum deriving (Eq, Show)

[] +++ ys = ys
(x : xs) +++ ys = x : xs +++ ys

value (Lit n) = n
value (a :+: b) = value a + value b

mix a b = a <-> b <-> 1
  where
    infixr 6 <->
    x <-> y = x - y

-- >>> ("a" +++ "b" +++ "c", value (Lit 1 :+: Lit 2 :+: Lit 3), mix 10 4)
-- ("abc",6,7)

-- >>> Lit 1 :+: (Lit (-2) :+: Lit 3)
-- Lit 1 :+: (Lit (-2) :+: Lit 3)
