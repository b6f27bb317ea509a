first action = do
  (x : _) <- action
  return x

both action = do
  (x, y) <- action
  return (x + y)

alone = do 'a'
