{-# LANGUAGE RecordWildCards #-}
isJust Just {..} = True
