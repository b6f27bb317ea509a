infixl 6 +
