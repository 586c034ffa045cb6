"""The expected shortfall of Ben Ameur and Prigent (2014) for a log return a + b·z with a Student t shock z.

Their proposition holds for any density. It needs only M(l) = E[exp(b·z) | z < l], which is summed on a grid.
"""

import math
from functools import lru_cache

import numpy as np

from cppilab.core.arrays import Floats

# The table of break-even shocks has a row for each ln(g/b), where g = a + b²/2, and a column for each b.
_RATIOS, _SPREADS = np.linspace(-9.0, 0.5, 381), np.linspace(0.001, 0.161, 33)


def student_shortfall(multiples: Floats, kept: float, a: float, b: float, degrees: float) -> Floats:
    """Φ_L(m)/C = E[L − C′ | C′ < L]/C at each multiple, for L = kept·C. It is 0 where C′ cannot fall under L."""
    shocks, _, growth = _lower_tail(b, degrees)
    limits = (np.log(np.maximum(1 + (kept - 1) / multiples, 1e-300)) - a) / b
    sizes = kept - 1 + multiples * (1 - math.exp(a) * np.interp(limits, shocks, growth))
    return np.where(multiples + kept > 1, sizes, 0.0)


def student_break_evens(a: Floats, b: Floats, degrees: float) -> Floats:
    """As `tails.best_break_evens`, to about three digits."""
    from scipy.ndimage import map_coordinates

    gain, b = np.broadcast_arrays(a + b * b / 2, np.maximum(b, 1e-12))
    places = [
        (values - grid[0]) / (grid[1] - grid[0])
        for values, grid in ((np.log(np.maximum(gain / b, 1e-300)), _RATIOS), (b, _SPREADS))
    ]
    shocks = map_coordinates(_table(degrees), places, order=1, mode="nearest")
    return np.where(gain > 0, np.expm1(a + b * shocks), np.inf)


def _lower_tail(b: float, degrees: float) -> tuple[Floats, Floats, Floats]:
    """Shocks l of variance 1 up to 60, the hazard f(l)/F(l) at each, and M(l)."""
    places = np.linspace(-12.0, 4.8, 16_801)
    shocks = np.sinh(places)
    # The floor keeps a nearly normal law's far tail from underflowing to 0/0.
    density = np.maximum((1 + shocks**2 / (degrees - 2)) ** (-(degrees + 1) / 2), 1e-290)
    weights = density * np.cosh(places) * (places[1] - places[0])
    mass, total = (np.cumsum(each) - each / 2 for each in (weights, weights * np.exp(b * shocks)))
    return shocks, density / mass, total / mass


@lru_cache(maxsize=8)
def _table(degrees: float) -> Floats:
    """The best shock l maximises (exp(a)·M − 1)/(exp(a + b·l) − 1). That condition is explicit in a."""
    columns = []
    for b in _SPREADS:
        tail = _lower_tail(b, degrees)
        shocks, hazard, growth = (each[tail[0] >= 0] for each in tail)
        gross = np.exp(b * shocks)
        slope = hazard * (gross - growth)
        means = np.log(np.maximum((slope - b * gross) / (gross * (slope - b * growth)), 1e-300))
        ratios = np.minimum.accumulate(means / b + b / 2)
        columns.append(np.interp(-np.exp(_RATIOS), -ratios, shocks))
    return np.transpose(columns)
