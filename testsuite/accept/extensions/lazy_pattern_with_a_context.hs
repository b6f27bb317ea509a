data Key a = Eq a => Key a

-- Only a strict match brings the constructor's context into scope.
strict (Key x) = x == x
lazy ~(Key x) = x == x
