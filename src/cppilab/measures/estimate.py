"""A Monte Carlo figure with its standard error."""

import math
from typing import NamedTuple

import numpy as np

from cppilab.core.arrays import Floats

Z95 = 1.959963984540054


class Estimate(NamedTuple):
    """A value and its standard error."""

    value: float
    error: float

    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval of the normal approximation."""
        return self.value - Z95 * self.error, self.value + Z95 * self.error


def mean(draws: Floats) -> Estimate:
    """The mean of independent draws."""
    return Estimate(float(np.mean(draws)), float(np.std(draws, ddof=1)) / math.sqrt(draws.size))
