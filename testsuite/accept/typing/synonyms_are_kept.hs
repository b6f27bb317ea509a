type Name = String
type Table a = [(Name, a)]

empty :: Table a
empty = []

copy = empty
greet name = "hello " ++ name
