data Two a = Two {one :: a, other :: a, note :: String}
data Counter = forall s. Show s => Counter {state :: s, step :: s -> s, title :: String}

-- Construction, selection and matching use the fields' types.
built = Two {one = 'a', other = 'b', note = ""}
selected = not . one
matched Two {other} = other

-- An update changes a parameter if it sets each field that has it.
changed two = two {one = True, other = False}
kept two = two {note = ""}

-- An update may leave a hidden type alone, or replace it throughout.
renamed counter = counter {title = ""}
reset counter = counter {state = True, step = not}

-- A match gives the constructor's context.
next :: Counter -> String
next Counter {state, step} = show (step state)
