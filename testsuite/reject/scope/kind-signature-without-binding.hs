import Data.Kind (Type)

type Box :: Type
