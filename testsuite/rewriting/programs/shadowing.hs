f_go = 1000

f x = let go y = (\x -> x + y) (x * 10) in let x = 2 in go x + f_go

g x = case x + 1 of x -> let h z = z - x in \x -> h x * x

-- >>> (f 3, g 1 7)
-- (1032,35)
