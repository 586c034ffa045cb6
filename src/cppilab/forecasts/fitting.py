"""From a forecaster's name and a history to a forecaster that is ready to run."""

from cppilab.core.arrays import Floats
from cppilab.forecasts.forecaster import FittedForecaster
from cppilab.forecasts.historical import Historical
from cppilab.forecasts.parametric import Normal, RiskMetrics
from cppilab.forecasts.spec import FITTED, ForecasterName
from cppilab.forecasts.tail import normal_tail


def fit_forecaster(
    name: ForecasterName, returns: Floats | None, level: float, window: int
) -> FittedForecaster:
    if name in FITTED:
        raise NotImplementedError(name)
    if name == "historical":
        return FittedForecaster(forecaster=Historical(level=level, window=window))
    if name == "normal":
        return FittedForecaster(forecaster=Normal(window=window, tail=normal_tail(level)))
    return FittedForecaster(forecaster=RiskMetrics(tail=normal_tail(level)))
