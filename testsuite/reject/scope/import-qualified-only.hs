import qualified Data.Char

code = ord 'a'
