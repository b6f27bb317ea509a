never x = case x of { ; }
