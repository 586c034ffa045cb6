"""Statistics of a moving window, compiled and vectorised across paths.

Row k of each result covers rows k to k + window − 1 of the input.
"""

import math

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, jitted
from cppilab.forecasts.forecast import LEAST_VOLATILITY

# Paths are taken a tile at a time, and fewer if the working arrays would hold more than this many numbers.
_TILE = 256
_WORKSPACE = 2**22


def rolling_tail(values: Floats, window: int, level: float, with_mean: bool) -> tuple[Floats, Floats]:
    """The Hazen quantile and, if asked for, the mean of the order statistics up to it.

    The quantile lies at rank window·level + ½, between neighbours, and never below the lowest value.
    """
    position = min(max(window * level + 0.5, 1.0), float(window))
    rank, paths = int(position), values.shape[1]
    quantiles = np.empty((len(values) - window + 1, paths))
    means = np.empty((len(quantiles) if with_mean else 0, paths))
    tile = max(min(paths, _TILE, _WORKSPACE // (window * rank)), 1)
    _tail(values, window, rank, position - rank, tile, quantiles, means)
    return quantiles, means


def rolling_moments(values: Floats, window: int) -> tuple[Floats, Floats]:
    """The mean and the sample standard deviation."""
    means, deviations = (np.empty((len(values) - window + 1, values.shape[1])) for _ in range(2))
    _moments(values, window, means, deviations)
    return means, deviations


@compiled
def _tail(
    values: Floats, window: int, rank: int, weight: float, tile: int, quantiles: Floats, means: Floats
) -> None:
    """Van Herk's (1992) moving minimum, extended to the few lowest values, with no branch on the data.

    Cut time into segments as long as the window. A window is then the end of one segment and the start of
    the next. The sorted lowest values of every end and of the growing start cost one insertion a step each.
    """
    kept = rank + 1
    ends = np.empty((window + 1, kept, tile))
    start = np.empty((2, kept, tile))
    lower, upper = np.empty(tile), np.empty(tile)
    ends[window] = np.inf
    for left in range(0, values.shape[1], tile):
        right = min(left + tile, values.shape[1])
        width = right - left
        for segment in range(0, len(quantiles), window):
            for offset in range(window - 1, -1, -1):
                _insert(ends[offset + 1], values[segment + offset, left:right], ends[offset])
            start[0] = np.inf
            for offset in range(min(window, len(quantiles) - segment)):
                row, end, begun = segment + offset, ends[offset], start[offset % 2]
                if offset:
                    _insert(start[1 - offset % 2], values[row + window - 1, left:right], begun)
                _select(end, begun, rank, lower)
                _select(end, begun, kept if weight > 0 else rank, upper)
                result = quantiles[row, left:right]
                for path in range(width):
                    result[path] = lower[path] + weight * (upper[path] - lower[path])
                if len(means):
                    _average(end, begun, rank, means[row, left:right])


@jitted
def _insert(lowest: Floats, new: Floats, result: Floats) -> None:
    """Add one value to each path's sorted lowest values, and drop the highest."""
    for path in range(len(new)):
        result[0, path] = min(lowest[0, path], new[path])
    for place in range(1, len(lowest)):
        for path in range(len(new)):
            result[place, path] = min(lowest[place, path], max(lowest[place - 1, path], new[path]))


@jitted
def _select(one: Floats, other: Floats, rank: int, result: Floats) -> None:
    """The value of this rank in two sorted lists, whose `rank` lowest are min(one[i], other[rank−1−i])."""
    for path in range(len(result)):
        result[path] = min(one[0, path], other[rank - 1, path])
    for place in range(1, rank):
        for path in range(len(result)):
            result[path] = max(result[path], min(one[place, path], other[rank - 1 - place, path]))


@jitted
def _average(one: Floats, other: Floats, rank: int, result: Floats) -> None:
    for path in range(len(result)):
        result[path] = 0.0
    for place in range(rank):
        for path in range(len(result)):
            result[path] += min(one[place, path], other[rank - 1 - place, path]) * (1 / rank)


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
