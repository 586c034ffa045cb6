"""Forecasters that estimate the next log return's mean and volatility, and assume the shape of its law."""

import math
from collections.abc import Collection
from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled
from cppilab.forecasts.forecast import LEAST_VOLATILITY, BaseForecaster, Forecast, for_paths
from cppilab.forecasts.rolling import rolling_moments
from cppilab.forecasts.spec import Field
from cppilab.forecasts.tail import Tail
from cppilab.models.dynamics import Dynamics

_DECAY = 0.94


class Normal(BaseForecaster):
    """A normal law with the mean and sample deviation of the last `window` log returns."""

    kind: Literal["normal"] = "normal"
    window: int
    tail: Tail

    @property
    def warm_up(self) -> int:
        return self.window

    def _forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        means, volatilities = rolling_moments(np.log1p(returns[first - self.window :]), self.window)
        return self.tail.forecast(means, volatilities, fields)


class RiskMetrics(BaseForecaster):
    """A normal law with mean 0 and σ² = Σ λⁱ·y(t−i)² / Σ λⁱ over the past, λ = 0.94 (J.P. Morgan, 1996)."""

    kind: Literal["riskmetrics"] = "riskmetrics"
    tail: Tail

    @property
    def warm_up(self) -> int:
        return 1

    def _forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        values = np.log1p(returns)
        for_paths(_smooth, values)(values, np.zeros(values.shape[1]))
        volatilities = values[first - 1 :]
        return self.tail.forecast(np.zeros(volatilities.shape), volatilities, fields)


class Conditional(BaseForecaster):
    """A GARCH or EGARCH filter, with normal errors or Student t errors of these `degrees` of freedom."""

    kind: Literal["conditional"] = "conditional"
    dynamics: Dynamics
    degrees: float | None = None
    tail: Tail

    def _forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        means, volatilities = self.dynamics.filter(np.log1p(returns))
        return self.tail.forecast(means[first:], volatilities[first:], fields)


@compiled
def _smooth(values: Floats, sums: Floats) -> None:
    """Replace each log return by the volatility forecast that follows it."""
    weight = 0.0
    for step in range(len(values)):
        weight = _DECAY * weight + 1
        for path in range(len(sums)):
            sums[path] = _DECAY * sums[path] + values[step, path] ** 2
            values[step, path] = math.sqrt(max(sums[path] * (1 / weight), LEAST_VOLATILITY**2))
