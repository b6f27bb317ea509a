double :: Int a => a -> a
double x = x
