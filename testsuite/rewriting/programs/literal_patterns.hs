name 0 = "zero"
name (-1) = "minus one"
name _ = "many"

reply "yes" = 'y'
reply ('n' : _) = 'n'
reply _ = '?'

-- >>> (name 0, name (-1), name 7, [reply "yes", reply "yesterday", reply "no", reply ""])
-- ("zero","minus one","many","y?n?")
