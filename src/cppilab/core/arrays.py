"""Array types. A matrix of paths is always (steps, paths), in C order."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
