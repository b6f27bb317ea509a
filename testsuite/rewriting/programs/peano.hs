data Nat = Zero | Succ Nat deriving (Eq, Show)

add Zero n = n
add (Succ m) n = Succ (add m n)

mul Zero _ = Zero
mul (Succ m) n = add n (mul m n)

two = Succ (Succ Zero)

-- >>> mul two (add two (Succ Zero))
-- Succ (Succ (Succ (Succ (Succ (Succ Zero)))))
