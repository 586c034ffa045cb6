"""Forecasters that follow the value at risk itself: CAViaR (Engle and Manganelli, 2004) and DARE.

The value at risk v is positive: minus the quantile, or the expectile, of the next log return y.
"""

import math
from collections.abc import Collection
from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, jitted
from cppilab.core.spec import Spec
from cppilab.forecasts.forecast import BaseForecaster, Forecast
from cppilab.forecasts.spec import Field
from cppilab.forecasts.tail import Tail

Form = Literal["symmetric", "asymmetric", "garch", "adaptive"]
# The power of v that the recursion follows, with 0 for the adaptive form.
POWER: dict[Form, int] = {"symmetric": 1, "asymmetric": 1, "garch": 2, "adaptive": 0}
Coefficients = tuple[float, float, float, float]

# Engle and Manganelli's G = 10, for returns in per cent.
_SHARPNESS = 1000.0


class Recursion(Spec):
    """With `coefficients` (memory, base, rise, fall), and a slope that is `rise` or `fall` by the sign of y:

    symmetric, asymmetric:  v' = memory·v + (1 − memory)·(base + slope·|y|)
    garch:                  v'² = memory·v² + (1 − memory)·(base + slope·y²)
    adaptive:               v' = v + fall·(1/(1 + exp(G·(y + v))) − base), where `base` is the level

    Only the asymmetric form has two slopes. v begins at `start` and never goes below `least`.
    """

    form: Form
    coefficients: Coefficients
    start: float
    least: float

    def filter(self, log_returns: Floats) -> Floats:
        """The value at risk of each return and of one more, each given the returns before it."""
        values = np.empty((len(log_returns) + 1, log_returns.shape[1]))
        _filter(POWER[self.form], self.coefficients, self.start, self.least, log_returns, values)
        return np.sqrt(values, out=values) if self.form == "garch" else values


class Autoregressive(BaseForecaster):
    """One recursion (CAViaR), or the average of several fitted as the `expectile` (DARE).

    The mean is 0, and the volatility is `scale` times the average: the one that a normal law needs for
    the fitted quantile.
    """

    kind: Literal["autoregressive"] = "autoregressive"
    recursions: tuple[Recursion, ...]
    expectile: float | None = None
    scale: float
    tail: Tail

    def _forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        log_returns = np.log1p(returns)
        volatilities = self.recursions[0].filter(log_returns)[first:]
        for recursion in self.recursions[1:]:
            volatilities += recursion.filter(log_returns)[first:]
        volatilities *= self.scale / len(self.recursions)
        return self.tail.forecast(np.zeros(volatilities.shape), volatilities, fields)


@jitted
def _advance(power: int, coefficients: Coefficients, least: float, state: float, value: float) -> float:
    """The next state: v, or v² for the GARCH form."""
    memory, base, rise, fall = coefficients
    size = value**2 if power == 2 else abs(value)
    state = memory * state + (1 - memory) * (base + (rise if value > 0 else fall) * size)
    lowest = least**2 if power == 2 else least
    return state if state > lowest else lowest


@jitted
def _adapt(coefficients: Coefficients, least: float, state: float, value: float) -> float:
    distance = _SHARPNESS * (value + state)
    hit = 1 / (1 + math.exp(distance)) if distance < 30 else 0.0
    return max(state + coefficients[3] * (hit - coefficients[1]), least)


@compiled
def _filter(
    power: int, coefficients: Coefficients, start: float, least: float, log_returns: Floats, values: Floats
) -> None:
    for path in range(values.shape[1]):
        values[0, path] = start**2 if power == 2 else start
    for step in range(len(log_returns)):
        old, new, row = values[step], values[step + 1], log_returns[step]
        if power:
            for path in range(len(row)):
                new[path] = _advance(power, coefficients, least, old[path], row[path])
        else:
            for path in range(len(row)):
                new[path] = _adapt(coefficients, least, old[path], row[path])


@compiled
def summed_loss(
    power: int,
    coefficients: Coefficients,
    start: float,
    least: float,
    log_returns: Floats,
    level: float,
    squared: bool,
) -> float:
    """Σ |level − [y < −v]|·|y + v| for a quantile, or with the distance squared for an expectile."""
    state, total = start**2 if power == 2 else start, 0.0
    for value in log_returns:
        gap = value + (math.sqrt(state) if power == 2 else state)
        total += (level if gap > 0 else 1 - level) * (gap**2 if squared else abs(gap))
        state = _advance(power, coefficients, least, state, value)
    return total


@compiled
def adaptive_losses(steps: Floats, start: float, least: float, log_returns: Floats, level: float) -> Floats:
    """The adaptive form's quantile loss for each of `steps`. Side by side, none waits for its exponential."""
    states, totals = np.full(len(steps), start), np.zeros(len(steps))
    for value in log_returns:
        for each in range(len(steps)):
            gap = value + states[each]
            totals[each] += (level if gap > 0 else 1 - level) * abs(gap)
            states[each] = _adapt((0.0, level, 0.0, steps[each]), least, states[each], value)
    return totals
