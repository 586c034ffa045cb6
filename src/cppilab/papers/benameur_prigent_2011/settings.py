"""The settings of the paper's experiments."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.core.spec import Spec
from cppilab.papers.readings import READINGS, Reading
from cppilab.strategies.strategy import Strategy
from cppilab.studies.spec import ConstantRate, Convention, Entries, Point, build_strategies

YEAR = STEPS_PER_YEAR["weekly"]
GAP_PATHS = 4096
BASELINE = "var_margin"
"""The name of the paper's own strategy, whose terms the notes quote."""


class Funds(Spec):
    """Strategies that trade weekly for `steps` weeks."""

    strategies: Entries
    fund: Point
    rate: ConstantRate
    steps: int = Field(ge=2, le=5000)

    def built(self) -> dict[str, Strategy]:
        return build_strategies(self.strategies, self.fund)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if BASELINE not in self.strategies:
            raise ValueError(f"strategies: must include {BASELINE}")
        for strategy in self.built().values():
            strategy.check_affordable(self.rate, self.steps / YEAR)
        return self


class Illustrations(Funds):
    """Simulated paths, from models fitted to the samples `daily` and `weekly`."""

    multiples: list[Annotated[float, Field(gt=1)]] = Field(min_length=1)
    thresholds: list[Annotated[float, Field(gt=0, le=1)]] = Field(min_length=1)
    path_quantile: float = Field(gt=0, lt=1)
    local_level: float = Field(0.001, gt=0, lt=0.5)
    """The ε of Proposition 2's figure."""
    gap_multiples: list[Annotated[float, Field(gt=1)]] = Field([6.0, 12.0, 16.0], min_length=1)


class Estimation(Spec):
    """The returns that a backtest's forecaster is fitted to."""

    fit: Literal["whole_sample", "past"]
    returns: Convention


class Backtests(Funds):
    """All but the baseline's variants on the sample `history`, under each reading's forecasts."""

    start: date
    readings: dict[Reading, Estimation] = Field(min_length=len(READINGS))


SETTINGS = {"illustrations": Illustrations, "backtests": Backtests}
