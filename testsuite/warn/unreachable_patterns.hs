describe _ = "anything"
describe Nothing = "nothing"

answer text = case text of
  "yes" -> True
  'y' : _ | length text > 3 -> True
  ['y', 'e', 's'] -> False
  _ -> False
