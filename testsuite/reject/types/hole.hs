shout :: String -> String
shout text = _ ++ "!"
