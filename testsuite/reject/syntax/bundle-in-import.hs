{-# LANGUAGE PatternSynonyms #-}
import Prelude (Maybe (.., Just))
