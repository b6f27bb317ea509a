import Data.Kind

-- A declaration has no more parameters than its kind has arrows.
type Pair :: Type -> Type
data Pair a b = Pair a b
