flipped :: a -> a
flipped True = False
flipped False = True
