data Tagged (a :: k) k = Tagged
