"""From the mean and volatility of a log return to the quantile and shortfall of the simple return."""

from collections.abc import Callable, Collection
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled
from cppilab.core.spec import Spec
from cppilab.forecasts.forecast import Forecast, for_paths
from cppilab.forecasts.spec import Field
from cppilab.models.returns import to_simple

# Shortfalls are tabulated at volatilities σ for which σ/(σ + _MIDDLE) is evenly spaced on [0, 1).
_POINTS = 128
_MIDDLE = 0.05


class Tail(Spec):
    """The lower tail of the standardised log return z.

    The shortfall of the simple return is exp(μ + σ·h(σ)) − 1, with h(σ) = ln E[exp(σz) | z ≤ quantile]/σ.
    `shortfalls` tabulates h, which is nearly flat, so that any law costs one exponential a forecast.
    """

    quantile: float
    shortfalls: tuple[float, ...]

    def forecast(self, means: Floats, volatilities: Floats, fields: Collection[Field]) -> Forecast:
        values: Forecast = {"mean": means, "volatility": volatilities}
        if "quantile" in fields:
            quantiles = volatilities * self.quantile
            quantiles += means
            values["quantile"] = to_simple(quantiles)
        if "shortfall" in fields:
            shortfalls = np.empty(means.shape)
            table = np.array(self.shortfalls)
            for_paths(_interpolate, means)(table, means.ravel(), volatilities.ravel(), shortfalls.ravel())
            values["shortfall"] = to_simple(shortfalls)
        return values


def discrete_tail(quantile: float, points: Floats, weights: Floats) -> Tail:
    """The tail that puts these weights on these points at or below the quantile."""
    shares = np.maximum(np.arange(_POINTS) / _POINTS, 1e-6)
    volatilities = _MIDDLE * shares / (1 - shares)
    top = points.max()
    moments = np.exp(np.outer(volatilities, points - top)) @ (weights / weights.sum())
    return Tail(quantile=quantile, shortfalls=tuple((top + np.log(moments) / volatilities).tolist()))


def continuous_tail(inverse: Callable[[Floats], Floats], level: float) -> Tail:
    """The tail of the law with this quantile function, by Gauss-Laguerre quadrature in −ln(p/level)."""
    depths, weights = np.polynomial.laguerre.laggauss(24)
    return discrete_tail(float(inverse(np.array([level]))[0]), inverse(level * np.exp(-depths)), weights)


@lru_cache
def normal_tail(level: float) -> Tail:
    return continuous_tail(np.vectorize(NormalDist().inv_cdf), level)


@compiled
def _interpolate(table: Floats, means: Floats, volatilities: Floats, result: Floats) -> None:
    for cell in range(len(result)):
        position = _POINTS * volatilities[cell] / (volatilities[cell] + _MIDDLE)
        # The last point serves for anything beyond it, and for a volatility that is not a number.
        position = position if position < _POINTS - 1 else _POINTS - 1
        below = min(int(position), _POINTS - 2)
        factor = table[below] + (position - below) * (table[below + 1] - table[below])
        result[cell] = means[cell] + volatilities[cell] * factor
