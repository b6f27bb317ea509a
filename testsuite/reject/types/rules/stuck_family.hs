{-# LANGUAGE TypeFamilies #-}

type family Element c

-- An application with no equation is stuck.
stuck :: Element (Maybe Bool)
stuck = True
