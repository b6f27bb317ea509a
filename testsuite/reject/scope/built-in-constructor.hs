data List a = Nil | a : List a
