import qualified Data.Map as Map

table = insert 1 'a' Map.empty
none = Set.difference
