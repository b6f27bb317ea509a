data Person = Person {name :: String}
data Pet = Pet {name :: String}
