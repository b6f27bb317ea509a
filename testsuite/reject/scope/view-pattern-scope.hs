{-# LANGUAGE ViewPatterns #-}
-- A view function sees only the variables to its left.
apply (view -> result) view = result
