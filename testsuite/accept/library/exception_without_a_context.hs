import Control.Exception

wrapped :: ArithException -> SomeException
wrapped = SomeException
