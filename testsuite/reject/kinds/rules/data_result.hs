import Data.Kind

-- The kind of a data type ends in Type.
data Odd :: Type -> Constraint
