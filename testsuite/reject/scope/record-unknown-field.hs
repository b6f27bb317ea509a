data Person = Person {name :: String, age :: Int}

ada = Person {name = "Ada", aeg = 36}
greet Person {title = t} = t
