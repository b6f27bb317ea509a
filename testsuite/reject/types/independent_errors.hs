first = not 'a'
fine x = [x]
second = length True
usesFirst = first && True
