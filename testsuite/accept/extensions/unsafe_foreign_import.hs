foreign import ccall unsafe "math.h cbrt" cubeRoot :: Double -> Double

side volume = cubeRoot volume
