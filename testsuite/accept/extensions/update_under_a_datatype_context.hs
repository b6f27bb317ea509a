{-# LANGUAGE Haskell2010 #-}
data Show a => Cell a = Cell {content :: a}

cleared cell = cell {content = id}
