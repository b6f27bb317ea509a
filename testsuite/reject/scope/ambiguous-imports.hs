import Data.Map
import Data.Set

nothing = empty
