"""How often, and how far, one lognormal move breaks the floor.

A move multiplies the risky asset by X, against cash, and the cushion by Y = mX − (m − 1). The floor
breaks when Y ≤ 0, that is when ln X is at or below ln(1 − 1/m).
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, log_ndtr

from cppilab.core.arrays import Floats


def breach_level(multiple: float) -> float:
    """ln(1 − 1/m). It is −∞ for a multiple of 1 or less, which no fall can breach."""
    return math.log1p(-1 / multiple) if multiple > 1 else -math.inf


def score(level: ArrayLike, mean: ArrayLike, deviation: ArrayLike) -> Floats:
    """z = (level − mean)/deviation, so that P(ln X ≤ level) = N(z). It is ±∞ with no deviation."""
    distance = np.subtract(level, mean)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        return np.where(
            np.greater(deviation, 0), distance / deviation, np.where(distance >= 0, np.inf, -np.inf)
        )


def breach_depth(multiple: float, mean: float, deviation: float) -> float:
    """E[−Y | Y ≤ 0] = (m − 1)(1 − exp(s²/2 − zs) N(z − s)/N(z)), with s the deviation of ln X.

    It stays accurate where N(z) underflows, and is 0 where a breach is impossible.
    """
    level = breach_level(multiple)
    z = float(score(level, mean, deviation))
    if z == -math.inf:
        return 0.0
    if z < 0:
        return (multiple - 1) * (1 - float(erfcx((deviation - z) / math.sqrt(2)) / erfcx(-z / math.sqrt(2))))
    log_ratio = mean - level + deviation**2 / 2 + log_ndtr(z - deviation) - log_ndtr(z)
    return (1 - multiple) * math.expm1(log_ratio)
