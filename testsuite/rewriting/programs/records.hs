{-# LANGUAGE NamedFieldPuns, RecordWildCards #-}
data Shape a = Box {label :: a, width :: Int, height :: Int} | Dot {label :: a}
  deriving (Eq, Show)

area Box {width, height = h} = width * h
area Dot {} = 0

square side = let label = (); width = side; height = side in Box {..}
relabel shape = shape {label = "new"}
grow shape@Box {..} = shape {height = width, width = height + 1}

ordered Box {height = 0, width = 0} = True
ordered _ = False

-- >>> (area (grow (square 2)), label (relabel (Dot 1)), width Box {width = 3}, ordered (Box () undefined 1))
-- (6,"new",3,False)

-- >>> relabel (square 1) == Box "new" 1 1
-- True
