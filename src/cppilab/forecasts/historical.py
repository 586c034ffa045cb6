"""Historical simulation: the next return is drawn from the last few."""

from collections.abc import Collection
from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.forecasts.forecast import BaseForecaster, Forecast
from cppilab.forecasts.rolling import rolling_moments, rolling_tail
from cppilab.forecasts.spec import Field


class Historical(BaseForecaster):
    """The Hazen quantile of the last `window` returns, the one just realised included."""

    kind: Literal["historical"] = "historical"
    level: float
    window: int

    @property
    def warm_up(self) -> int:
        return self.window

    def _forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        used = returns[first - self.window :]
        values: Forecast = {}
        if "quantile" in fields or "shortfall" in fields:
            values["quantile"], values["shortfall"] = rolling_tail(
                used, self.window, self.level, "shortfall" in fields
            )
        if "mean" in fields or "volatility" in fields:
            values["mean"], values["volatility"] = rolling_moments(np.log1p(used), self.window)
        return values
