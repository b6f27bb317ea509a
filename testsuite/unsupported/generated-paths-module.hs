import Paths_p
