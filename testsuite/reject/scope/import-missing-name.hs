import Data.List (sortBye)

sorted = sortBye compare "ba"
