compose fs = \x -> case fs of
  [] -> x
  g : gs -> g (compose gs x)

adder n = \a b -> n * a + b

-- >>> compose [\x -> x + 1, \x -> x * 2, adder 10 3] 4
-- 69

-- >>> (\(a, b) [c] -> a - b - c) (10, 2) [3]
-- 5
