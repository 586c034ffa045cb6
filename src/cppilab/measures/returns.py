"""Statistics of one series of returns or prices."""

from typing import NamedTuple

import numpy as np

from cppilab.core.arrays import Floats


def moments(returns: Floats) -> dict[str, float]:
    """For one step: mean, sample deviation, extremes, skewness and kurtosis (not in excess)."""
    centred = returns - returns.mean()
    variance = float(np.mean(centred**2))
    return {
        "mean": float(returns.mean()),
        "sd": float(returns.std(ddof=1)),
        "max": float(returns.max()),
        "min": float(returns.min()),
        "skew": float(np.mean(centred**3)) / variance**1.5 if variance else np.nan,
        "kurt": float(np.mean(centred**4)) / variance**2 if variance else np.nan,
    }


class Drawdown(NamedTuple):
    """The positions of a fall's peak, its trough, and the first close back at the peak, if any."""

    peak: int
    trough: int
    recovery: int | None


def deepest_drawdown(prices: Floats, within: int | None = None) -> Drawdown:
    """The deepest fall whose trough is among the first `within` prices. It may recover later."""
    early = prices[:within]
    trough = int(np.argmin(early / np.maximum.accumulate(early)))
    peak = int(np.argmax(early[: trough + 1]))
    recovered = np.flatnonzero(prices[trough:] >= prices[peak])
    return Drawdown(peak, trough, trough + int(recovered[0]) if recovered.size else None)
