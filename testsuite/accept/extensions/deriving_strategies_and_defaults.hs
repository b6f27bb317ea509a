{-# LANGUAGE DefaultSignatures, DeriveAnyClass, DerivingVia, RoleAnnotations #-}
import Data.Monoid (Sum (..))

class Described a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe = show

newtype Score = Score Int
  deriving stock Show
  deriving anyclass Described
  deriving (Semigroup, Monoid) via Sum Int

deriving via Int instance Eq Score

type role Tagged nominal _
newtype Tagged tag a = Tagged a

-- These words are special only in their own places.
family role via = role via
