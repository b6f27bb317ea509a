normalise text = show (read text)
