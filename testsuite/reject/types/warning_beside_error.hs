module WarningBesideError where

fine (Just value) = value

wrong (Just value) = not 'a'
