-- The part of the Prelude that rewriting has rules for, beside the primitives.
--
-- `name_` gives the rules of a function or the default of a method, and `name_Type` those of a
-- method at one type. An operator goes by its word. No rule here mentions another by that name.
{-# LANGUAGE NoMonomorphismRestriction #-}
module Rules where

-- Truth values

otherwise_ = True

not_ True = False
not_ False = True

both_ True b = b
both_ False _ = False

orElse_ True _ = True
orElse_ False b = b

-- Functions, pairs and lists

id_ x = x
const_ x _ = x
flip_ f x y = f y x
dot_ f g x = f (g x)
dollar_ f x = f x
strictly_ f x = seq x (f x)
fst_ (x, _) = x
snd_ (_, y) = y

append_ [] ys = ys
append_ (x : xs) ys = x : xs ++ ys

-- Comparisons

equal_ x y = not (x /= y)
unequal_ x y = not (x == y)
less_ x y = compare x y == LT
atMost_ x y = compare x y /= GT
greater_ x y = compare x y == GT
atLeast_ x y = compare x y /= LT
max_ x y = if x <= y then y else x
min_ x y = if x <= y then x else y

compare_ x y
  | x == y = EQ
  | x <= y = LT
  | otherwise = GT

-- Numbers

minus_ x y = x + negate y
negate_ x = 0 - x
subtract_ x y = y - x
even_ n = rem n 2 == 0
odd_ n = rem n 2 /= 0
fromIntegral_ n = fromInteger (toInteger n)
succ_ x = toEnum (fromEnum x + 1)
pred_ x = toEnum (fromEnum x - 1)

power_ x n
  | n < 0 = error "the exponent is negative"
  | n == 0 = 1
  | n == 1 = x
  | even n = (x * x) ^ quot n 2
  | otherwise = (x * x) ^ quot n 2 * x

-- Monoids

combine_Ordering EQ later = later
combine_Ordering first _ = first
combine_List xs ys = xs ++ ys
mempty_List = []
mappend_ x y = x <> y

-- Monads

return_ x = pure x
then_ m k = m >>= const k
mapped_ f m = fmap f m

fmap_List _ [] = []
fmap_List f (x : xs) = f x : fmap f xs
pure_List x = [x]
apply_List fs xs = fs >>= flip fmap xs
bind_List [] _ = []
bind_List (x : xs) f = f x ++ (xs >>= f)
fail_List _ = []

fmap_Maybe _ Nothing = Nothing
fmap_Maybe f (Just x) = Just (f x)
pure_Maybe x = Just x
apply_Maybe Nothing _ = Nothing
apply_Maybe (Just f) m = fmap f m
bind_Maybe Nothing _ = Nothing
bind_Maybe (Just x) f = f x
fail_Maybe _ = Nothing

fmap_Either _ (Left e) = Left e
fmap_Either f (Right x) = Right (f x)
pure_Either x = Right x
apply_Either (Left e) _ = Left e
apply_Either (Right f) m = fmap f m
bind_Either (Left e) _ = Left e
bind_Either (Right x) f = f x
