g x = !x
