"""A Monte Carlo figure with its standard error."""

import math
from typing import NamedTuple

import numpy as np

from cppilab.core.arrays import Floats

Z95 = 1.959963984540054
_PRIOR_DRAWS, _PRIOR_SPREAD = 20, 4.0
"""The spread is the variance over the squared mean, which is 1 for an exponential law."""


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


def size_interval(estimate: Estimate, count: int) -> tuple[float, float]:
    """The 95% interval of the mean of `count` positive, skewed draws, such as the sizes of rare losses.

    A few draws mostly miss the tail, so their spread is too small. It is pooled with that of a skewed law,
    which weighs as much as a few draws, and the interval is the one that is exact for a gamma law.
    """
    from scipy.special import gammaincinv

    if not count or not estimate.value > 0:
        return math.nan, math.nan
    seen = count * (estimate.error / estimate.value) ** 2 if count > 1 else 0.0
    shape = count * (count - 1 + _PRIOR_DRAWS) / ((count - 1) * seen + _PRIOR_DRAWS * _PRIOR_SPREAD)
    low, high = estimate.value * shape / gammaincinv(shape, [0.975, 0.025])
    return float(low), float(high)
