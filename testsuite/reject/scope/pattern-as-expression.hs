first xs = all@xs
