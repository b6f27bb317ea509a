import Data.Aeson (encode)

message = encode True
