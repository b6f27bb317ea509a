infix 5 :+:
data a :+: b = L a | R b

type Three = Int :+: Int :+: Int
