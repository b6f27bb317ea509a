{-# LANGUAGE Haskell2010 #-}
data Show a => Cell a = Cell {content :: a}

refilled x cell = cell {content = x}
