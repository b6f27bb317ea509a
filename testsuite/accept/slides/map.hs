-- Both sides of each rule have the same type, with or without a signature.
import Prelude ()

data List a = Nil | a :> List a

infixr 5 :>

map f (x :> xs) = f x :> map f xs
map _ Nil = Nil
