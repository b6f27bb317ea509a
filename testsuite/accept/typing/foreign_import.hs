newtype Angle = Angle Double

foreign import ccall "math.h sin" sine :: Angle -> IO Double

atZero = sine (Angle 0)
