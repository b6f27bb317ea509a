data L = A | Z deriving Enum
x = [A..Z]
