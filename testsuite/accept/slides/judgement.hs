-- Each use of a symbol instantiates its type afresh.
data Nat = Zero | Succ Nat

x :: Nat
x = Succ Zero

f :: a -> a -> Bool
f _ _ = True

partial = f x
whole = f x Zero
