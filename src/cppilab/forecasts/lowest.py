"""The lowest values of a moving window, on many paths at once and with no branch on the data.

This extends van Herk's (1992) moving minimum. Cut time into segments as long as the window. A window is then
the end of one segment and the start of the next. The sorted lowest values of every end, and of the growing
start, cost one insertion a step each.
"""

from typing import Any

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, inlined
from cppilab.forecasts.lanes import WIDTH, add, between, high, load, low, store

_CACHED = 2**16
"""The numbers of working memory that stay in the processor's cache."""


def tails(values: Floats, window: int, rank: int, weight: float, with_mean: bool) -> tuple[Floats, Floats]:
    """The value `weight` of the way from this rank to the next, and the mean up to it. Needs `WIDTH` paths."""
    quantiles = np.empty((len(values) - window + 1, values.shape[1]))
    means = np.empty((len(quantiles) * with_mean, values.shape[1]))
    # A group of paths has a sorted list for each end, for the empty end and for the start.
    cells = (window + 2) * (rank + 1) * WIDTH
    groups = max(_CACHED // cells, 1)
    memory = np.full(groups * cells + 8, np.inf)
    lists = memory[-memory.ctypes.data % 64 // 8 :][: groups * cells]
    _tails(np.ascontiguousarray(values), window, rank, weight, groups, lists, quantiles, means)
    return quantiles, np.divide(means, rank, out=means)


@compiled
def _tails(
    values: Floats, window: int, rank: int, weight: float, tile: int, lists: Floats, out: Floats, sums: Floats
) -> None:
    paths, size, cells = values.shape[1], (rank + 1) * WIDTH, len(lists) // tile
    for first in range(0, paths, tile * WIDTH):
        groups = min(tile, (paths - first + WIDTH - 1) // WIDTH)
        for segment in range(0, len(out), window):
            for offset in range(window - 1, -1, -1):
                for group in range(groups):
                    cell = (segment + offset) * paths + min(first + group * WIDTH, paths - WIDTH)
                    end = group * cells + offset * size
                    _insert(lists, end + size, size, load(values, cell), end)
            for offset in range(min(window, len(out) - segment)):
                for group in range(groups):
                    cell = (segment + offset) * paths + min(first + group * WIDTH, paths - WIDTH)
                    end, empty = group * cells + offset * size, group * cells + window * size
                    start = empty + size if offset else empty
                    if offset:
                        new = load(values, cell + (window - 1) * paths)
                        _insert(lists, start if offset > 1 else empty, size, new, start)
                    lower, upper, total = _select(lists, end, start, rank * WIDTH)
                    store(out, cell, between(lower, upper, weight) if weight else lower)
                    if len(sums):
                        store(sums, cell, total)


@inlined
def _insert(lists: Floats, source: int, size: int, new: Any, target: int) -> None:
    """Copy a sorted list with one value added, and its highest dropped."""
    pushed = new
    for place in range(0, size, WIDTH):
        here = load(lists, source + place)
        store(lists, target + place, low(here, pushed))
        pushed = high(here, new)


@inlined
def _select(lists: Floats, one: int, other: int, last: int) -> tuple[Any, Any, Any]:
    """Of two sorted lists: the value of rank r, the next, and the sum up to r.

    Their r lowest values are min(one[i], other[r − 1 − i]).
    """
    mine, facing = load(lists, one), load(lists, other + last - WIDTH)
    total = lower = low(mine, facing)
    upper = low(mine, load(lists, other + last))
    for place in range(WIDTH, last, WIDTH):
        mine = load(lists, one + place)
        upper = high(upper, low(mine, facing))
        facing = load(lists, other + last - WIDTH - place)
        value = low(mine, facing)
        lower, total = high(lower, value), add(total, value)
    return lower, high(upper, low(load(lists, one + last), facing)), total
