{-# LANGUAGE DataKinds, PatternSynonyms #-}
pattern Yes = True

type Answer = 'Yes
