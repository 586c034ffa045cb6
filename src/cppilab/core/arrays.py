"""Array types. A matrix of paths is always (steps, paths), in C order."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def shared(values: Floats) -> Floats:
    """One column, if all paths have the same."""
    if values.ndim < 2 or values.shape[1] == 1:
        return values
    alike = (values[:, 0] == values[:, -1]).all() and (values == values[:, :1]).all()
    return values[:, :1] if alike else values
