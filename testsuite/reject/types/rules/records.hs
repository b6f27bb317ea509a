data Pet = Pet {name :: String, tame :: Bool}
data Two a = Two {one :: a, other :: a}

-- A construction gives each field its type.
built = Pet {name = True, tame = True}

-- So does an update.
updated pet = pet {tame = "yes"}

-- A selector takes its own record.
selected = name (Two 'a' 'b')

-- A field's pattern has the field's type.
matched Pet {tame = 'y'} = ()

-- An update changes a parameter only if it sets each field that has it.
halfChanged = (Two 'a' 'b') {one = True}
