{-# LANGUAGE DataKinds, TypeFamilies #-}
module Generic where

import Data.Type.Equality
import GHC.Generics

infixr 3 :+
data Tree a = Leaf | Int :+ a | Node {children :: {-# NOUNPACK #-} ![Maybe a]}
  deriving (Generic, Generic1)

type Plain = S1 (MetaSel Nothing NoSourceUnpackedness NoSourceStrictness DecidedLazy)

shape ::
  Rep1 Tree
    :~: D1
          (MetaData "Tree" "Generic" "main" False)
          ( C1 (MetaCons "Leaf" PrefixI False) U1
              :+: C1 (MetaCons ":+" (InfixI RightAssociative 3) False) (Plain (Rec0 Int) :*: Plain Par1)
              :+: C1
                    (MetaCons "Node" PrefixI True)
                    (S1 (MetaSel (Just "children") SourceNoUnpack SourceStrict DecidedStrict) ([] :.: Rec1 Maybe))
          )
shape = Refl

data Point a = Point a a
  deriving Generic

origin :: Point Int
origin = to (M1 (M1 (M1 (K1 0) :*: M1 (K1 0))))

name :: String
name = datatypeName (from origin)
