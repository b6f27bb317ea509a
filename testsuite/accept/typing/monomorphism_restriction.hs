count = 3
ratio = 1 / 2
fixedByUse = 10
prefix xs = take fixedByUse xs
(quotient, remainder) = divMod 7 2
