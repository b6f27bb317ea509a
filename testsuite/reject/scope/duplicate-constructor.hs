data Light = Red | Green
data Fruit = Green Int | Ripe

go = Green
