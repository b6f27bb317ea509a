foreign import ccall "puts" puts :: String -> IO Int
