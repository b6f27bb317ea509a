type family F a

type role T nominal
data T a = T ~Int deriving Eq via Int

class C a where
  m :: a
  default m :: a
  m = m
