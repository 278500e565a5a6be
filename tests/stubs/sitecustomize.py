"""For the commands that the tests start, which would spend a tenth of their imports looking for garbage."""

import gc

gc.set_threshold(50_000)
