fib 0 = 0
Fib 1 = 1
fib n = fib (n-1) + fib (n-2)
