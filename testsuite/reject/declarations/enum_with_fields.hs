data Shape = Dot | Circle Double deriving Enum
