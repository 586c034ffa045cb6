"""Statistics of a moving window.

Row k of each result covers rows k to k + window − 1 of the input.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled
from cppilab.forecasts.forecast import LEAST_VOLATILITY, for_paths

_FEW_PATHS = 16
"""At least the width of `lanes`."""
_WORKSPACE = 2**22
"""The numbers that are sorted at once."""


def rolling_tail(values: Floats, window: int, level: float, with_mean: bool) -> tuple[Floats, Floats]:
    """The Hazen quantile and, if asked for, the mean of the order statistics up to it.

    The quantile lies at rank window·level + ½, between neighbours, and never below the lowest value.
    """
    position = min(max(window * level + 0.5, 1.0), float(window))
    rank = int(position)
    if values.shape[1] < _FEW_PATHS:
        return _sorted_tails(values, window, rank, position - rank)
    from cppilab.forecasts.lowest import tails  # It imports numba.

    return tails(values, window, rank, position - rank, with_mean)


def rolling_moments(values: Floats, window: int) -> tuple[Floats, Floats]:
    """The mean and the sample standard deviation."""
    means, deviations = (np.empty((len(values) - window + 1, values.shape[1])) for _ in range(2))
    for_paths(_moments, values)(values, window, means, deviations)
    return means, deviations


def _sorted_tails(values: Floats, window: int, rank: int, weight: float) -> tuple[Floats, Floats]:
    """For a few paths, sorting every window takes less time than loading a compiler."""
    windows = sliding_window_view(values, window, axis=0)
    parts = np.array_split(windows, min(windows.size // _WORKSPACE + 1, len(windows)))
    lowest = np.concatenate([np.sort(part)[..., : rank + 1].copy() for part in parts])
    lower, upper = lowest[..., rank - 1], lowest[..., -1]
    return lower + weight * (upper - lower), lowest[..., :rank].mean(axis=-1)


@compiled
def _moments(values: Floats, window: int, means: Floats, deviations: Floats) -> None:
    paths = values.shape[1]
    sums, squares = np.zeros(paths), np.zeros(paths)
    share, divisor = 1 / window, 1 / max(window - 1, 1)
    for step in range(len(values)):
        for path in range(paths):
            sums[path] += values[step, path]
            squares[path] += values[step, path] ** 2
        row = step - window + 1
        if row >= 0:
            for path in range(paths):
                means[row, path] = sums[path] * share
                variance = (squares[path] - sums[path] ** 2 * share) * divisor
                deviations[row, path] = math.sqrt(max(variance, LEAST_VOLATILITY**2))
            for path in range(paths):
                sums[path] -= values[row, path]
                squares[path] -= values[row, path] ** 2
