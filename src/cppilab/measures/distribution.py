"""Measures of a sample of final values, each with its standard error.

The values are independent draws. An error is the deviation of the measure's influence function over
√n (the delta method), so it assumes no law; it is itself noisy where tails are heavy.
"""

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.measures.estimate import Z95, Estimate, mean

Level = float | Literal["mean"]


def standard_deviation(values: Floats) -> Estimate:
    """The sample standard deviation, with n − 1 in the denominator."""
    scores = _scores(values)
    if not scores.any():
        return Estimate(0.0, 0.0)
    deviation = float(np.std(values, ddof=1))
    return Estimate(deviation, deviation * mean(scores**2).error / 2)


def skewness(values: Floats) -> Estimate:
    """The third standardised moment. It is taken as 0 when all values are equal."""
    scores = _scores(values)
    squares = scores**2
    third = float(np.mean(squares * scores))
    return Estimate(third, mean((squares - 3) * scores - 1.5 * third * squares).error)


def excess_kurtosis(values: Floats) -> Estimate:
    """The fourth standardised moment less 3. It is taken as 0 when all values are equal."""
    scores = _scores(values)
    if not scores.any():
        return Estimate(0.0, 0.0)
    squares = scores**2
    third, fourth = float(np.mean(squares * scores)), float(np.mean(squares**2))
    return Estimate(fourth - 3, mean(squares**2 - 4 * third * scores - 2 * fourth * squares).error)


def quantile(values: Floats, level: float) -> Estimate:
    """The lowest value with at least a share `level` of the sample at or below it.

    The top 5% quantile has `level` 0.95. The error is the half-width of the 95% interval between order
    statistics, over 1.96. It needs no density, and is 0 well inside an atom such as a cap or a floor.
    """
    _check(values)
    if not 0 < level < 1:
        raise InputError(f"level: must be above 0 and below 1, not {level}")
    spread = max(Z95 * math.sqrt(level * (1 - level) / values.size), 1 / values.size)
    levels = np.clip([level - spread, level, level + spread], 0, 1)
    low, value, high = np.quantile(values, levels, method="inverted_cdf")
    return Estimate(float(value), float(high - low) / (2 * Z95))


def mean_absolute_deviation(values: Floats) -> Estimate:
    """The mean distance from the mean: Stone's L(mean, 1, ∞)."""
    return stone_l(values, 1)


def stone_l(values: Floats, order: float, reference: Level = "mean", below: Level = math.inf) -> Estimate:
    """L(W₀, k, A) = E[|W − W₀|^k; W < A] of Stone (1973), with k `order`, W₀ `reference` and A `below`.

    Order 2 is the variance, or the semi-variance with `below="mean"`. Order 0 is the probability of
    ending strictly below A, so a fund that ends on its guarantee has not fallen short of it.
    """
    _check(values)
    if not 0 <= order < math.inf:
        raise InputError(f"order: must be 0 or more, not {order}")
    if reference != "mean" and not math.isfinite(reference):
        raise InputError(f"reference: must be a finite number or 'mean', not {reference}")
    if below != "mean" and math.isnan(below):
        raise InputError("below: must be a number or 'mean', not nan")

    def terms(centre: float) -> Floats:
        counted = values < (centre if below == "mean" else below)
        return counted * np.abs(values - (centre if reference == "mean" else reference)) ** order

    # The sample mean is noisy too. Its effect is a slope across its own interval, as L may have kinks.
    centre, error = mean(values)
    step = Z95 * error
    slope = float(np.mean(terms(centre + step) - terms(centre - step))) / (2 * step) if step else 0.0
    draws = terms(centre)
    return Estimate(float(np.mean(draws)), mean(draws + slope * (values - centre)).error)


def stone_r(values: Floats, order: float, reference: Level = "mean", below: Level = math.inf) -> Estimate:
    """R = L^(1/k) of Stone (1973), in the units of the values.

    Order 0 gives the limit: the geometric mean of the distances if every value counts, otherwise 0.
    """
    order = order or 1e-8  # L^(1/k) is within about 1e-8 of its limit here, and rounding is no larger
    moment = stone_l(values, order, reference, below)
    if moment.value == 0:
        return Estimate(0.0, 0.0)
    root = moment.value ** (1 / order)
    return Estimate(root, root * moment.error / (order * moment.value))


def probability(events: NDArray[np.bool_]) -> Estimate:
    """The share of true entries. For a rare event, give `probability_interval` with it."""
    if events.size == 0:
        raise InputError("events: a probability needs at least one trial")
    share = int(np.count_nonzero(events)) / events.size
    return Estimate(share, math.sqrt(share * (1 - share) / events.size))


def probability_interval(hits: int, trials: int) -> tuple[float, float]:
    """The exact 95% interval of Clopper and Pearson. With no hit it is 0 to about 3.7 / trials."""
    from scipy.special import betaincinv  # here, so that the other measures do not wait for scipy

    if trials < 1 or not 0 <= hits <= trials:
        raise InputError(f"hits: must be from 0 to the number of trials, not {hits} in {trials}")
    low = betaincinv(hits, trials - hits + 1, 0.025) if hits else 0.0
    high = betaincinv(hits + 1, trials - hits, 0.975) if hits < trials else 1.0
    return float(low), float(high)


def _check(values: Floats) -> None:
    if values.ndim != 1 or values.size < 2:
        raise InputError(f"values: need one row of at least 2 numbers, not the shape {values.shape}")
    if not np.isfinite(values).all():
        raise InputError("values: some are missing or infinite")


def _scores(values: Floats) -> Floats:
    """Standardised values, or zeros where the values differ by no more than rounding."""
    _check(values)
    centre, deviation = float(np.mean(values)), float(np.std(values))
    if deviation <= 1e-14 * abs(centre):
        return np.zeros(values.size)
    return (values - centre) / deviation
