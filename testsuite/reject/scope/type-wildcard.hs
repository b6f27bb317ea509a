same :: _ -> _a
same x = x
