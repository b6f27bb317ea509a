reset record = record {length = 0}
