{-# LANGUAGE PatternSynonyms #-}
module Zero (Num (Zero)) where

pattern Zero = 0
