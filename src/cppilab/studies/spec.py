"""A study: a market sample × path models × strategies × a parameter grid."""

import itertools
import math
from collections.abc import Callable
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, WrapValidator, model_validator

from cppilab.core.dates import End, Start
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEPS_PER_YEAR, Frequency
from cppilab.core.spec import Share, Spec, digest, parse, per_cent
from cppilab.markets.holdings_spec import DividendYield, Weights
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


def _curve(value: Any, _: Callable[[Any], Any]) -> str | dict[float, float]:
    if isinstance(value, str) and not value.strip(" %").lstrip("-").replace(".", "").isdigit():
        return value
    if not isinstance(value, dict):
        raise ValueError(
            f"give a curve's name, or rates by years such as {{1: 2.1%, 5: 2.6%}}, not {value!r}. "
            "A single number is a `rate`"
        )
    from cppilab.markets.curve import checked_curve  # It loads pandas, which few configurations need.

    try:
        today = checked_curve(value, "").iloc[0]
    except InputError as error:
        raise ValueError(str(error).removeprefix(": ")) from None
    return dict(zip(today.index, today.tolist(), strict=True))


def _interpolated(curve: dict[float, float], years: float) -> float:
    import numpy as np  # Checking the curve has loaded it.

    return float(np.interp(years, list(curve), list(curve.values())))


def _market(value: Any, _: Callable[[Any], Any]) -> str | dict[str, float]:
    if not isinstance(value, str | dict):
        raise ValueError(f"give a market's name, or weights such as {{spx: 60%, sx5e: 40%}}, not {value!r}")
    return value if isinstance(value, str) else parse(Weights, value)


def _named(value: Any) -> Any:
    if isinstance(value, list) and all(isinstance(name, str) for name in value):
        value = dict.fromkeys(value)
    if not isinstance(value, dict):
        return value
    entries = {name: {"preset": entry} if isinstance(entry, str) else entry for name, entry in value.items()}
    return {str(name): {} if entry is None else per_cent(entry) for name, entry in entries.items()}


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
    market: Annotated[str | Weights, WrapValidator(_market)] | None = None
    dividend_yield: DividendYield = 0.0
    start: Start | None = None
    end: End | None = None
    frequency: Frequency = "weekly"
    days_a_year: int | None = Field(None, ge=50, le=366)
    returns: Convention = "simple"

    horizon: float | None = Field(None, gt=0)
    steps: int | None = Field(None, ge=2)
    warmup: int | None = Field(None, ge=0)
    rate: Rate | None = None
    curve: Annotated[str | dict[float, float], WrapValidator(_curve)] | None = None
    rate_volatility: float | None = Field(None, ge=0, le=0.2)
    safe_asset: str | None = Field(None, min_length=1)
    guarantee: Share = Field(0.85, ge=0)
    contribution: float = Field(0.0, ge=0)
    payments: str | None = Field(None, min_length=1)
    capital: float = Field(1.0, gt=0)
    fund: Annotated[Point, BeforeValidator(per_cent)] = {}

    models: list[Model] = Field([CircularBootstrapSpec()], min_length=1)
    paths: int = Field(10_000, ge=2, le=MOST_PATHS)

    strategies: Entries
    grid: dict[str, Annotated[list[Any], Field(min_length=1), BeforeValidator(per_cent)]] = {}
    grid_mode: Literal["product", "one_at_a_time"] = "product"
    shortfall_limit: float = Field(0.01, gt=0, lt=1)

    @property
    def period(self) -> Period | None:
        """The sample of the study's one market, unless it has none or a basket."""
        return self.period_of(self.market) if isinstance(self.market, str) else None

    def period_of(self, market: str) -> Period:
        """The study's stretch of a market's history."""
        return Period(market=market, start=self.start, end=self.end, frequency=self.frequency)

    @property
    def weights(self) -> dict[str, float]:
        """Each market's share of the risky asset."""
        return {self.market: 1.0} if isinstance(self.market, str) else self.market or {}

    @property
    def safe_market(self) -> str | None:
        """The market that is held as the safe asset, if that is neither the bond nor cash."""
        return None if self.safe_asset in ("bond", "cash") else self.safe_asset

    @property
    def steps_per_year(self) -> int:
        return (self.frequency == "daily" and self.days_a_year) or STEPS_PER_YEAR[self.frequency]

    def paced(self, rows_a_year: float) -> Self:
        """The study on a sample with so many closes a year, which a daily one takes as its steps."""
        if self.frequency != "daily" or self.days_a_year:
            return self
        paced = self.model_copy(update={"days_a_year": round(rows_a_year)})
        # A warm-up that was given may be too short for the longer window.
        return paced.model_copy(update={"warmup": self.warmup and max(self.warmup, paced._longest_window())})

    @property
    def life(self) -> int:
        """The steps from a fund's start to its maturity."""
        return self.steps or round((self.horizon or 0) * self.steps_per_year)

    def presets(self) -> dict[str, str]:
        """The preset behind each named strategy."""
        return {name: preset_of(name, entry) for name, entry in self.strategies.items()}

    def at(self, point: Point) -> dict[str, Strategy]:
        """The strategies at a point of the grid."""
        shared: Point = {"guarantee": self.guarantee}
        shared |= {"contribution": self.contribution} if self.contribution else {}
        shared |= {"safe_asset": "cash"} if self.safe_asset == "cash" else {}
        baseline = build_strategies(self.strategies, shared | self.fund)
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
        self._check_funding()
        self._check_parameters()
        self._check_size()
        if self.curve is None and isinstance(self.rate, float):
            self.check_affordable(self.rate)
        elif isinstance(self.curve, dict):
            self.check_affordable(_interpolated(self.curve, self.life / self.steps_per_year))
        return self

    def _check_funding(self) -> None:
        if self.rate is None and self.curve is None:
            raise ValueError("rate: give a rate such as 3%, or a `curve` such as {1: 2.1%, 5: 2.6%}")
        if self.rate_volatility and self.curve is None:
            raise ValueError("rate_volatility: needs a curve. For a flat one, write curve: {1: 3%}")
        if self.capital != 1 and not self.payments and not self.contribution:
            raise ValueError("capital: has no effect without `payments` or a `contribution`")
        for key in ("contribution", "safe_asset"):
            if getattr(self, key) and key in self.fund:
                raise ValueError(f"fund.{key}: is set on the study too; keep one")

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
