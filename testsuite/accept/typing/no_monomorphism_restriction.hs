{-# LANGUAGE NoMonomorphismRestriction #-}
count = 3
display = show
