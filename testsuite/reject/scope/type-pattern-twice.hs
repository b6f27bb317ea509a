same (Left @t @t x) = x
same (Right x) = x
