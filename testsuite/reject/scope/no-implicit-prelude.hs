{-# LANGUAGE NoImplicitPrelude #-}
pair = (id, [() : []])
