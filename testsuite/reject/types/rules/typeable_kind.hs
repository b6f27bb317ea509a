import Data.Typeable

data Tagged a = Tagged Int

-- A type is Typeable only if its kind is.
describe :: Typeable a => Tagged a -> TypeRep
describe = typeOf
