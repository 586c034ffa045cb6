"""Any forecaster, in a form that can be stored as JSON and run with no fitting library."""

from typing import Annotated

from pydantic import Field

from cppilab.core.spec import Spec
from cppilab.forecasts.autoregressive import Autoregressive
from cppilab.forecasts.historical import Historical
from cppilab.forecasts.parametric import Conditional, Normal, RiskMetrics

Forecaster = Annotated[
    Historical | Normal | RiskMetrics | Conditional | Autoregressive, Field(discriminator="kind")
]


class FittedForecaster(Spec):
    """`notes` tell of fallbacks, and of levels that lie beyond what the data can show."""

    forecaster: Forecaster
    notes: list[str] = []
