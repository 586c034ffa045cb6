"""The settings of the review's worked examples."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from cppilab.analytics.fund import Fund
from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec
from cppilab.forecasts.spec import ForecasterName
from cppilab.models.spec import Drift, GbmSpec, HestonSpec, Jumps, KouSpec, MertonJumps, MertonSpec
from cppilab.studies.spec import Entries, Point, build_strategies

Probability = Annotated[float, Field(gt=0, lt=1)]
Share = Annotated[float, Field(ge=0, le=1)]
Multiple = Annotated[float, Field(gt=1)]
Counts = Annotated[list[PositiveInt], Field(min_length=1)]
Paths = Annotated[int, Field(ge=1000, le=1_000_000)]
Model = Annotated[GbmSpec | MertonSpec | KouSpec | HestonSpec, Field(discriminator="kind")]

_WIDEST_SPREAD = 2


class Example(Spec):
    """A CPPI fund with no limit on its exposure, which trades `trades` times a year, and its market."""

    multiple: Multiple
    guarantee: PositiveFloat
    years: PositiveInt
    rate: float
    drift: Drift
    volatility: float = Field(gt=0, le=5)
    trades: PositiveInt

    @property
    def fund(self) -> Fund:
        return Fund(self.multiple, self.guarantee, self.years, self.rate)

    @property
    def steps(self) -> int:
        return self.years * self.trades

    def but(self, **changes: float) -> Self:
        """The same example with some values changed."""
        return self.model_copy(update=changes)

    @model_validator(mode="after")
    def _affordable(self) -> Self:
        _ = self.fund
        return self


class Simulated(Spec):
    """A worked example, and the number of paths that check it."""

    example: Example
    paths: Paths


class Continuous(Simulated):
    """`intervals` are the steps between trades of funds that approach the continuous one."""

    multiples: list[Multiple] = Field(min_length=1)
    intervals: Counts


class Discrete(Simulated):
    """Trades a year at which gaps are simulated plainly (`common_trades`) and by importance sampling."""

    common_trades: Counts
    rare_trades: Counts
    multiples: list[Multiple] = Field(min_length=1)
    targets: list[Probability]


class JumpPaths(Simulated):
    """`intervals` are the steps between trades."""

    models: list[Model] = Field(min_length=1)
    intervals: Counts

    @model_validator(mode="after")
    def _given(self) -> Self:
        if any(model.needs_sample for model in self.models):
            raise ValueError("models: give every parameter, as there is no sample to fit them to")
        return self


class JumpLosses(Simulated):
    """`levels` are those of the value at risk, and `limit_level` that of the one in `limits`."""

    jumps: list[Jumps] = Field(min_length=1)
    levels: list[Probability]
    limits: dict[Literal["probability", "expected_loss", "value_at_risk"], Probability]
    limit_level: Probability
    clustered: HestonSpec

    @model_validator(mode="after")
    def _reliable(self) -> Self:
        spread = (self.example.multiple * self.example.volatility) ** 2 * self.example.years
        if spread > _WIDEST_SPREAD:
            raise ValueError(
                f"example: multiple² × volatility² × years is {spread:.3g}; above {_WIDEST_SPREAD} the "
                "simulation's standard errors are unreliable"
            )
        return self


class Options(Simulated):
    """Calls at the guarantee and at each of `strikes`, without and with the jumps."""

    jumps: MertonJumps
    strikes: list[PositiveFloat]


class Hedging(Simulated):
    """A put at `strike` and the guarantee itself, for each number of `trades` a year."""

    jumps: MertonJumps
    strike: PositiveFloat
    trades: Counts
    fee_paths: Paths


class Note(Simulated):
    """A bond that pays `protection`, and calls on a fund that never borrows."""

    jumps: MertonJumps
    protection: PositiveFloat
    strike: PositiveFloat
    min_exposures: list[Share] = Field(min_length=1)


class History(Spec):
    """Weekly funds from every start. Those of the dates `shown` are drawn."""

    sample: str
    years: PositiveInt
    rate: float
    fund: Point
    strategies: Entries
    shown: list[date] = Field(min_length=1)
    probabilities: list[Probability] = []
    """Not read, and accepted so that an older file runs."""

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        build_strategies(self.strategies, self.fund)
        return self


class Forecasters(Spec):
    """Forecasts from `start` on, at each frequency, and the `rules` that turn them into multiples."""

    samples: dict[Frequency, str] = Field(min_length=1)
    start: date
    level: float = Field(gt=0, le=0.25)
    window_years: PositiveInt
    forecasters: list[ForecasterName] = Field(min_length=1)
    rate: float
    fund: Point
    rules: Entries

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        build_strategies(self.rules, self.fund)
        return self


SETTINGS = {
    "continuous": Continuous,
    "discrete": Discrete,
    "jump_paths": JumpPaths,
    "jump_losses": JumpLosses,
    "history": History,
    "forecasters": Forecasters,
    "options": Options,
    "hedging": Hedging,
    "note": Note,
    "displays": Simulated,
}
