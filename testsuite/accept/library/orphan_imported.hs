import Text.Show.Functions ()

shown = show not
