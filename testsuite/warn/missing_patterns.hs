data Colour = Red | Green | Blue | Black | White
data Shape = Circle {radius :: Double} | Colour :& Shape

name Red = "red"

pairs [] = []
pairs (x : y : rest) = (x, y) : pairs rest

digit 0 = "zero"
digit 1 = "one"

sign n
  | n < 0 = -1
  | n > 0 = 1

size shape = case (shape, True) of
  (Circle {radius = r}, _) -> r
  (_ :& _, False) -> 0

complete (Just True) _ = 1
complete _ "" = 2
complete _ (_ : _) = 3
