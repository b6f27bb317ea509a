f xs = map (x -> x + 1) xs
