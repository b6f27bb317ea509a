describe flag = if flag then "yes" else 'n'
