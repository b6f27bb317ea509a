data Die = Die 6

pairs :: [Int, Bool]
pairs = []

type Yes = 'True
