both f = (f 'a', f True)
