module Main (answer) where

answer = 42
main = print answer
