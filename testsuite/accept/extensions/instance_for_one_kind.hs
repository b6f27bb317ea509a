import Data.Kind (Constraint)
import Data.Proxy

class Named a where name :: Proxy a -> String
instance Show a => Named a where name _ = "shown"

-- The argument may be of any kind, so the instance can't be chosen yet.
anyKind p = name p
onlyTypes x = name (pure x)

data Needs (c :: Constraint) = Needs
both :: Needs (Eq Int, Show Int)
both = Needs
