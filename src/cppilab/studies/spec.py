"""A study: a market sample × path models × strategies × a parameter grid."""

import itertools
import math
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from cppilab.core.errors import InputError
from cppilab.core.frequency import STEPS_PER_YEAR, Frequency
from cppilab.core.spec import Spec, digest
from cppilab.markets.spec import Period
from cppilab.models.spec import CircularBootstrapSpec, ModelSpec
from cppilab.strategies.presets import build_strategy, check_values, vary
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters

MOST_PATHS = 10_000_000
MOST_STEPS = 20_000
MOST_PATH_STEPS = 5_000_000_000
MOST_GRID_POINTS = 500
LOWEST_RATE, HIGHEST_RATE = -0.2, 0.75

Point = dict[str, Any]
"""A point of the grid: the values that replace the strategies' own. The baseline is empty."""

Convention = Literal["simple", "log_as_simple", "simple_as_log"]
Model = Annotated[
    ModelSpec, BeforeValidator(lambda value: {"kind": value} if isinstance(value, str) else value)
]


def _rate(value: Any) -> Any:
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError(f"must be a number such as 0.03, or the name of a rate file, not {value!r}")
    if isinstance(value, str):
        try:
            value = float(value.rstrip("% ")) / (100 if value.endswith("%") else 1)
        except ValueError:
            return value
    if not LOWEST_RATE <= value <= HIGHEST_RATE:
        raise ValueError(
            f"must be from {LOWEST_RATE} to {HIGHEST_RATE}, not {value:g}; write 3% a year as 0.03"
        )
    return float(value)


Rate = Annotated[float | str, BeforeValidator(_rate)]
"""An annual, continuously compounded rate, or the name of a file of rates."""

ConstantRate = Annotated[float, Field(ge=LOWEST_RATE, le=HIGHEST_RATE)]


def _named(value: Any) -> Any:
    if isinstance(value, list) and all(isinstance(name, str) for name in value):
        value = dict.fromkeys(value)
    if not isinstance(value, dict):
        return value
    entries = {name: {"preset": entry} if isinstance(entry, str) else entry for name, entry in value.items()}
    return {str(name): {} if entry is None else entry for name, entry in entries.items()}


Entries = Annotated[dict[str, dict[str, Any]], BeforeValidator(_named), Field(min_length=1)]
"""Strategies by name: each has a `preset`, by default its name, and the parameters that differ."""


def preset_of(name: str, entry: dict[str, Any]) -> str:
    """The preset that a named strategy starts from."""
    return str(entry.get("preset", name))


def build_strategies(entries: Entries, shared: Point) -> dict[str, Strategy]:
    """Build named strategies. An error names the one at fault."""
    built = {}
    for name, entry in entries.items():
        overrides = {key: value for key, value in entry.items() if key != "preset"}
        try:
            built[name] = build_strategy(preset_of(name, entry), overrides, shared)
        except InputError as error:
            raise InputError(f"strategies.{name}: {error}") from None
    return built


def parameter_key(strategies: dict[str, Strategy]) -> str:
    """The hash under which a parameter set's results are stored."""
    return digest([(name, each.model_dump(exclude_defaults=True)) for name, each in strategies.items()])


class Study(Spec):
    """What to simulate. docs/configuration.md describes every key."""

    title: str = ""
    market: str | None = None
    start: date | None = None
    end: date | Literal["today"] | None = None
    frequency: Frequency = "weekly"
    returns: Convention = "simple"

    horizon: float | None = Field(None, gt=0)
    steps: int | None = Field(None, ge=2)
    warmup: int | None = Field(None, ge=0)
    rate: Rate
    guarantee: float = Field(0.85, ge=0)
    fund: Point = {}

    models: list[Model] = Field([CircularBootstrapSpec()], min_length=1)
    paths: int = Field(10_000, ge=2, le=MOST_PATHS)

    strategies: Entries
    grid: dict[str, Annotated[list[Any], Field(min_length=1)]] = {}
    grid_mode: Literal["product", "one_at_a_time"] = "product"
    shortfall_limit: float = Field(0.01, gt=0, lt=1)

    @property
    def period(self) -> Period | None:
        """The market sample, unless the study has none."""
        if self.market is None:
            return None
        return Period(market=self.market, start=self.start, end=self.end, frequency=self.frequency)

    @property
    def steps_per_year(self) -> int:
        return STEPS_PER_YEAR[self.frequency]

    @property
    def life(self) -> int:
        """The steps from a fund's start to its maturity."""
        return self.steps or round((self.horizon or 0) * self.steps_per_year)

    def presets(self) -> dict[str, str]:
        """The preset behind each named strategy."""
        return {name: preset_of(name, entry) for name, entry in self.strategies.items()}

    def at(self, point: Point) -> dict[str, Strategy]:
        """The strategies at a point of the grid."""
        baseline = build_strategies(self.strategies, {"guarantee": self.guarantee, **self.fund})
        return {name: vary(strategy, point) for name, strategy in baseline.items()} if point else baseline

    def points(self) -> list[Point]:
        """The baseline, then the grid."""
        if self.grid_mode == "one_at_a_time" or not self.grid:
            return [{}, *({name: value} for name, values in self.grid.items() for value in values)]
        return [
            {},
            *(dict(zip(self.grid, values, strict=True)) for values in itertools.product(*self.grid.values())),
        ]

    def warmup_steps(self) -> int:
        """The steps drawn ahead of each path, which only fill the forecasters' windows."""
        return self._longest_window() if self.warmup is None else self.warmup

    def check_affordable(self, rate: float) -> None:
        """Raise an `InputError` if some strategy's guarantee costs more than the capital."""
        for point in self.points():
            for name, strategy in self.at(point).items():
                try:
                    strategy.check_affordable(rate, self.life / self.steps_per_year)
                except ValueError as error:
                    raise InputError(f"{error} (strategy {name})") from None

    def _longest_window(self) -> int:
        windows = [point for point in self.points() if "window" in point]
        strategies = (strategy for point in ({}, *windows) for strategy in self.at(point).values())
        used = [
            each.window_steps(self.steps_per_year) for each in strategies if "window" in used_parameters(each)
        ]
        return max(used, default=0)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.horizon is None) == (self.steps is None):
            raise ValueError("horizon: give the fund's life either as `horizon` in years or as `steps`")
        if self.start and isinstance(self.end, date) and self.start >= self.end:
            raise ValueError(f"start: {self.start} must be before end, {self.end}")
        if self.market is None and any(model.needs_sample for model in self.models):
            raise ValueError("market: needed, because a path model is drawn from a sample of prices")
        if "" in self.strategies:
            raise ValueError("strategies: a strategy needs a name")
        if len(set(self.models)) < len(self.models):
            raise ValueError("models: the same model is listed twice")
        self._check_parameters()
        self._check_size()
        if not isinstance(self.rate, str):
            self.check_affordable(self.rate)
        return self

    def _check_parameters(self) -> None:
        if "guarantee" in self.fund:
            raise ValueError("fund.guarantee: set `guarantee` on the study itself")
        sizes = [len(values) for values in self.grid.values()]
        if (math.prod(sizes) if self.grid_mode == "product" else sum(sizes)) > MOST_GRID_POINTS:
            raise ValueError(f"grid: has more than the limit of {MOST_GRID_POINTS} points")
        for key, values in (("fund", [self.fund]), ("grid", self.points())):
            for point in values:
                try:
                    check_values(point)
                except InputError as error:
                    raise ValueError(f"{key}.{error}") from None
        read = {
            name
            for point in self.points()
            for each in self.at(point).values()
            for name in used_parameters(each)
        }
        for name in self.grid.keys() - read:
            raise ValueError(f"grid.{name}: has no effect on any of the study's strategies")

    def _check_size(self) -> None:
        if self.life < 2:
            raise ValueError(f"horizon: {self.horizon:g} years is under two {self.frequency} steps")
        if self.warmup_steps() < self._longest_window():
            raise ValueError(f"warmup: {self.warmup} steps cannot fill a window of {self._longest_window()}")
        steps = self.life + self.warmup_steps()
        if steps > MOST_STEPS:
            raise ValueError(
                f"horizon: {steps:,} steps with the warm-up are more than the limit of {MOST_STEPS:,}"
            )
        if steps * self.paths > MOST_PATH_STEPS:
            raise ValueError(
                f"paths: {self.paths:,} × {steps:,} steps is more than the limit of {MOST_PATH_STEPS:,}"
            )
