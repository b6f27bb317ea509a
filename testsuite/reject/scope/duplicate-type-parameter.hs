data Pair a a = Pair a a
