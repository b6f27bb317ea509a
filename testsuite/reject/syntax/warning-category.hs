{-# WARNING in "partial" first "may fail" #-}
first = head
