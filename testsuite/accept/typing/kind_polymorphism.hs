import Data.Kind

data Label a = Label

type Wrap :: (k -> Type) -> k -> Type
newtype Wrap f a = Wrap (f a)

labels = (Label :: Label Int, Label :: Label Maybe, Wrap Label :: Wrap Label Either)
