data Tagged tag a = Tagged {tag :: tag, value :: a}

retag new record = record {tag = new}
valueOf Tagged {value = found} = found
