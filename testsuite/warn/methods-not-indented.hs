data T = A
instance Show T where
show A = "A"
