import Data.Lsit (sort)

sorted = sort "tyrs"
