data Colour = Red
data Colour = Green

favourite :: Colour
favourite = Green
