data Shown = forall a. Show a => Shown a
data Counter = forall s. Counter {state :: s, step :: s -> s}

-- Packing needs the constructor's context.
packed = Shown not

-- A match gives only the constructor's context.
reflexive :: Shown -> Bool
reflexive (Shown x) = x == x

-- Two matches hide two types.
alike :: Shown -> Shown -> String
alike (Shown x) (Shown y) = show [x, y]

-- An update keeps the fields that share a hidden type in step.
reset :: Counter -> Counter
reset counter = counter {state = True}

-- A field of a hidden type has no selector.
peek counter = state counter `seq` ()
