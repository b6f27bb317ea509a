type family F a

type role T nominal
newtype T a = T Int deriving Eq via Int
data U = U ~Int

class C a where
  m :: a
  default m :: a
  m = m
