"""Shocks with mean 0 and variance 1. Compiled, NumPy's own samplers run several times faster."""

import math

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled


def draw_shocks(rng: np.random.Generator, steps: int, paths: int, degrees: float | None = None) -> Floats:
    """Normal shocks, or Student t shocks with these `degrees` of freedom."""
    shocks = np.empty((steps, paths))
    _fill(rng, degrees or 0.0, shocks.ravel())
    return shocks


@compiled
def _fill(rng: np.random.Generator, degrees: float, shocks: Floats) -> None:
    for cell in range(len(shocks)):
        shocks[cell] = rng.standard_normal()
    if degrees:
        for cell in range(len(shocks)):
            shocks[cell] *= math.sqrt((degrees / 2 - 1) / rng.standard_gamma(degrees / 2))
