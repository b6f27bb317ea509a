Prelude> f x = x
