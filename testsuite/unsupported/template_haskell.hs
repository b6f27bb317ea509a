{-# LANGUAGE TemplateHaskell #-}

answer = $(pure undefined)
