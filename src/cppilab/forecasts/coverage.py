"""Whether quantile forecasts were breached as often as promised, and independently."""

import math

import numpy as np
from numpy.typing import NDArray

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import Spec


class Coverage(Spec):
    """Likelihood-ratio tests, with asymptotic χ² p-values. A small p-value rejects the forecaster.

    Kupiec (1995) tests the hit rate. Christoffersen (1998) tests that a hit does not change the chance of
    the next, and `conditional` tests both together.
    """

    observations: int
    hits: int
    hit_rate: float
    kupiec_statistic: float
    kupiec_p: float
    independence_statistic: float
    independence_p: float
    conditional_statistic: float
    conditional_p: float


def coverage(returns: Floats, quantiles: Floats, level: float) -> Coverage:
    """A hit is a return below the quantile that was forecast for it."""
    if np.ndim(returns) != 1 or np.shape(returns) != np.shape(quantiles) or not len(returns):
        raise InputError(
            f"coverage needs one quantile for each return, not {np.shape(quantiles)} for {np.shape(returns)}"
        )
    if not (np.isfinite(returns).all() and np.isfinite(quantiles).all()):
        raise InputError("coverage needs finite returns and quantiles")
    if not 0 < level < 1:
        raise InputError(f"level: must lie between 0 and 1, not {level}")
    hit = np.less(returns, quantiles)
    size, hits = len(hit), int(hit.sum())
    promised = hits * math.log(level) + (size - hits) * math.log1p(-level)
    kupiec = max(2 * (_best_likelihood(hit) - promised), 0.0)
    after_hit, after_miss = hit[1:][hit[:-1]], hit[1:][~hit[:-1]]
    apart = _best_likelihood(after_hit) + _best_likelihood(after_miss)
    independence = max(2 * (apart - _best_likelihood(hit[1:])), 0.0)
    return Coverage(
        observations=size,
        hits=hits,
        hit_rate=hits / size,
        kupiec_statistic=kupiec,
        kupiec_p=math.erfc(math.sqrt(kupiec / 2)),
        independence_statistic=independence,
        independence_p=math.erfc(math.sqrt(independence / 2)),
        conditional_statistic=kupiec + independence,
        conditional_p=math.exp(-(kupiec + independence) / 2),
    )


def _best_likelihood(hit: NDArray[np.bool_]) -> float:
    """The Bernoulli log-likelihood at the observed rate, with 0·ln 0 = 0."""
    hits = int(hit.sum())
    return sum(count * math.log(count / len(hit)) for count in (hits, len(hit) - hits) if count)
