-- Without PartialTypeSignatures, a wildcard is an error that tells its type.
negated :: _ -> Bool
negated x = not x
