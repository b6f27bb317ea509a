-- A rule's variable has one type, unlike a symbol.
self g = g g
