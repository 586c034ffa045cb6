"""The forecaster of a fund whose rules read one."""

import math
from typing import Literal

from pydantic import Field

from cppilab.forecasts.spec import ForecasterName
from cppilab.rules.rule import Inputs, Market, Rule

WINDOW_YEARS = 2


class Forecasting(Rule):
    """What forecasts the next step, from how long a window, and at what probability."""

    forecaster: ForecasterName = Field("historical", description="What forecasts the next step's risk")
    window: int | None = Field(
        None, ge=2, description="Returns in the forecaster's window; two years if unset"
    )
    quantile: float = Field(0.01, gt=0, lt=0.5, description="Probability ε of the quantile condition")
    quantile_scope: Literal["step", "horizon"] = Field(
        "step", description="Whether `quantile` holds for each step or over the whole horizon"
    )

    def prepare(self, market: Market) -> Inputs:
        return {"level": step_level(self.quantile, self.quantile_scope, market.life)}


def step_level(quantile: float, scope: str, steps: int) -> float:
    """The probability of the quantile condition for one step: ε, or 1 − (1 − ε)^(1/steps)."""
    return quantile if scope == "step" else -math.expm1(math.log1p(-quantile) / steps)
