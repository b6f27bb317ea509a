{-# LANGUAGE DataKinds #-}

import Data.Proxy

-- A constructor cannot be promoted in its own declaration.
data Chain = End | Link (Proxy End)
