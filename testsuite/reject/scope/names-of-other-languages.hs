a x = x != 1
b x = x % 2
c x y = x & not y
d xs = len xs
e = true
f :: Boolean
f = False
g :: List Int
g = []
