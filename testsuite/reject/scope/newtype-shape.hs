newtype Two = Two Int Int
newtype Choice = Yes Int | No Int
newtype Strict = Strict !Int
