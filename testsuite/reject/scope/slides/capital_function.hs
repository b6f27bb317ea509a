-- A name with a capital is a constructor, so it cannot be defined by a rule.
data Nat = Zero | Succ Nat
data List a = Nil | Cons a (List a)

Len (Cons x xs) = Succ Zero
