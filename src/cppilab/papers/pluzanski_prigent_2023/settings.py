"""The settings of the paper's experiments."""

from datetime import date
from typing import Self

from pydantic import model_validator

from cppilab.core.spec import Spec
from cppilab.papers.readings import Reading
from cppilab.studies.spec import Convention, Entries, Point, build_strategies


class Run(Spec):
    """One market over one period."""

    sample: str
    start: date
    end: date
    rate: float


class Backtests(Spec):
    """Every strategy on every run, under each reading's convention for returns."""

    strategies: Entries
    fund: Point
    readings: dict[Reading, Convention]
    runs: dict[str, Run]

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        build_strategies(self.strategies, self.fund)
        return self


SETTINGS = {"backtests": Backtests}
