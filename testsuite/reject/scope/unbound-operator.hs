-- Its fixity is unknown, so the chain raises nothing more.
same a b c = a == b +++ c == a
half n = n `dvi` 2
