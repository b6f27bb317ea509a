import Prelude hiding (Just, map)

wrapped = map Just
