both :: (forall a. a -> a) -> (Bool, Char)
both f = (f True, f 'x')

newtype Shower = Shower (forall a. Show a => a -> String)

-- A polymorphic field needs a polymorphic value.
shower = Shower (++ "!")

-- A variable does not stand for a polymorphic type.
listed = map both []

-- A parameter without a signature is monomorphic.
passed f = both f

-- Without DeepSubsumption, a forall does not move over an arrow.
later :: Bool -> forall a. a -> a
later _ x = x
shallow :: Bool -> Char -> Char
shallow = later
