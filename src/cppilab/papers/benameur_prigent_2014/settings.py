"""The settings of the paper's experiments."""

from datetime import date
from typing import Annotated, Self

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec
from cppilab.papers.readings import READINGS, Reading
from cppilab.strategies.strategy import Strategy
from cppilab.studies.spec import ConstantRate, Convention, Entries, Point, build_strategies

_Share = Annotated[float, Field(gt=0, lt=1)]


class GapCase(Spec):
    """A constant multiple on a geometric Brownian motion, with annual parameters."""

    multiple: PositiveFloat
    volatility: PositiveFloat
    drift: float


class GapFormula(Spec):
    """Whether the drift is multiplied by the length of a step, and the simple rate that cash earns."""

    scale_drift: bool
    rate: ConstantRate


class GapProbabilities(Spec):
    """Every case at every number of steps a year, by each formula."""

    years: PositiveInt
    frequencies: dict[str, PositiveInt] = Field(min_length=1)
    cases: list[GapCase] = Field(min_length=1)
    published: GapFormula
    described: GapFormula
    with_cash: GapFormula | None = None
    """A further formula, which is stored and not shown."""
    draws: PositiveInt

    def formulas(self) -> dict[str, GapFormula]:
        return {name: each for name, each in self if isinstance(each, GapFormula)}


class BoundedSeries(Spec):
    """A sample's frequency, and the steps in each block whose largest loss is taken."""

    frequency: Frequency
    block: PositiveInt


class ConstantBounds(Spec):
    """Bounds from each sample, for each probability of a gap within `years`."""

    years: PositiveInt
    probabilities: list[_Share] = Field(min_length=1)
    tail_share: _Share
    series: dict[str, BoundedSeries] = Field(min_length=1)


class ShortfallFunction(Spec):
    """Φ for each threshold L = keep·cushion and each volatility of a log return that is normal or Student t."""

    cushion: PositiveFloat
    keeps: list[Annotated[float, Field(ge=0)]] = Field(min_length=1)
    mean: float
    volatilities: list[PositiveFloat] = Field(min_length=1)
    min_multiple: PositiveFloat
    max_multiple: PositiveFloat
    degrees: float = Field(5, gt=2, le=200)

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min_multiple >= self.max_multiple:
            raise ValueError(f"min_multiple: must be below max_multiple, {self.max_multiple:g}")
        return self


class Estimation(Spec):
    """One reading: the returns that the model is fitted to, up to which day, and the quantile's level."""

    returns: Convention
    fit_end: date
    fund: Point


class History(Spec):
    """Backtests of `strategies` from `start`, and the multiples of the `traced` rules over the whole sample."""

    sample: str
    start: date
    rate: ConstantRate
    guarantees: list[PositiveFloat] = Field(min_length=1)
    fund: Point
    readings: dict[Reading, Estimation] = Field(min_length=len(READINGS))
    strategies: Entries
    traced: Entries
    paths: int = Field(ge=2, le=10_000)

    def build(self, entries: Entries, reading: Reading, **terms: float) -> dict[str, Strategy]:
        """The strategies of one reading."""
        return build_strategies(entries, {**self.fund, **self.readings[reading].fund, **terms})

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.readings["described"].fit_end > self.start:
            raise ValueError(f"readings.described.fit_end: must not be after the start, {self.start}")
        for reading in READINGS:
            self.build({**self.traced, **self.strategies}, reading)
        return self


SETTINGS = {
    "gap_probabilities": GapProbabilities,
    "constant_bounds": ConstantBounds,
    "shortfall_function": ShortfallFunction,
    "history": History,
}
