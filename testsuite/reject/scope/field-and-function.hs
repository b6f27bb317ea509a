data Person = Person {age :: Int}

age = 3
