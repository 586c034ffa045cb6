"""What a study concludes: which fund to run, how likely it is to fail, and what history says of that.

A fund *fails* when it breaks its own contract's promise. Amounts are for a first capital of 1. Returns are
annual, compounded once a year, and with payments they are internal rates of return.
"""

import math
from collections.abc import Mapping
from datetime import date
from typing import Literal

from cppilab.core.spec import Spec
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate
from cppilab.models.fit import Parameter
from cppilab.strategies.presets import vary
from cppilab.strategies.strategy import Strategy

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
"""The quantiles of a fan."""

Standing = Literal["yes", "not shown", "no"]

Bound = Literal["model", "history", "range", "paths"]
"""What stops a higher multiple or, if nothing is recommended, rules the fund out: a path model, history's
veto, the end of the multiples that are tried, or too few paths to show so low a chance."""


class Chance(Spec):
    """The paths on which something happened."""

    hits: int
    paths: int

    @property
    def value(self) -> float:
        return self.hits / self.paths

    @property
    def error(self) -> float:
        return math.sqrt(self.value * (1 - self.value) / self.paths)

    @property
    def interval(self) -> tuple[float, float]:
        """The exact 95% interval."""
        return probability_interval(self.hits, self.paths)

    def standing(self, limit: float) -> Standing:
        """Whether the whole interval is under the limit, straddles it, or is above it."""
        low, high = self.interval
        return "yes" if high <= limit else "no" if low > limit else "not shown"


class Fan(Spec):
    """Quantiles over the fund's life: a row for each of `LEVELS`, a column for each of `years`.

    They and `Rung.fall` are taken from the first 1,024 paths at most.
    """

    years: list[float]
    value: list[list[float]]
    floor: list[list[float]]
    paid_in: list[float]
    """The money paid in by each of `years`, with the first capital."""


class History(Spec):
    """The same fund launched on every date of the sample that leaves it a whole life."""

    starts: int
    failures: int
    periods: int
    """The lives that fit end to end in those dates: all the independent trials that there are."""
    first: date
    last: date
    worst_start: date
    """The start of the largest failure or, if there is none, of the lowest return."""
    worst_value: float
    """That fund's value at maturity and its withdrawals, over the money paid in."""
    worst_size: float | None = None
    """What it lacked, over the money paid in. None if no start failed."""
    median_return: float

    def vetoes(self, limit: float) -> bool:
        """Whether the fund failed from a larger share of the starts than the limit allows."""
        return self.failures > limit * self.starts


class Rung(Spec):
    """One fund at one multiple. Every simulated figure comes from the same paths of the same model."""

    multiple: float | None
    """None for a strategy that has no multiple to choose."""
    failure: Chance
    failure_size: Estimate | None
    """The mean amount lacking when it fails. None if it never did; after one failure the error is the value."""
    mean_return: Estimate
    median_return: Estimate
    bad_final: Estimate
    """The final value that one path in twenty stays under."""
    median_final: Estimate
    withdrawn: float = 0.0
    """The mean of all that is taken out before maturity."""
    cash_lock: Chance
    exposure: float
    """The mean share of the value that is in the risky asset."""
    asset_return: float | None = None
    """The median return of the risky asset alone."""
    fall: float | None
    """The one-step fall that takes the whole cushion when a typical path is most geared: 1/multiple for
    standard CPPI. None if the fund survives any fall."""
    fan: Fan
    history: History | None = None


class ModelView(Spec):
    """A strategy under one path model."""

    largest: float | None
    """The largest multiple that this model alone allows. None if it allows none, or there is none to choose."""
    failure: Chance
    """At the multiple of `Advice.shown`, as is the return."""
    mean_return: Estimate
    own_failure: Chance
    """At the multiple that the study gives."""


class Advice(Spec):
    """The verdict on one strategy."""

    model: int
    """That of `Verdict.models` under which `shown` fails most. All the rungs, and the mix, are on its paths.

    Another may be what stops a higher multiple: see `ModelView.largest`.
    """
    recommended: Rung | None
    """At the largest multiple that meets the limit under every model, and that history does not veto."""
    bound: Bound | None
    """None for a recommended strategy that has no multiple."""
    vetoed: Rung | None
    """The fund that the models alone would recommend, if history contradicts them. Say this first."""
    own: Rung
    """The strategy as the study gives it."""
    own_passes: bool
    """Whether that meets the limit under every model, and history does not veto it."""
    ladder: list[Rung]
    """`own`, `recommended` and `vetoed` by rising multiple. The verdict's `focus` has a range of others too."""
    views: list[ModelView]
    """One for each of `Verdict.models`."""
    mix: Rung
    """A yardstick: a constant mix with the mean exposure of `shown`, and the same guarantee and costs."""

    @property
    def shown(self) -> Rung:
        """The fund that the answer is about."""
        return self.recommended or self.own


class Launch(Spec):
    """What the method recommended on a past date from the prices known then, and what followed."""

    start: date
    end: date | None = None
    """None if the fund has not matured by the sample's end. The outcome is then that so far."""
    recommended: bool
    multiple: float | None = None
    failed: bool | None = None
    """None, like the rest, if nothing was recommended."""
    failure_size: float | None = None
    annual_return: float | None = None


class TrackRecord(Spec):
    """One strategy, designed afresh at the start of each past year under the tail model and history's veto."""

    strategy: str
    launches: list[Launch]
    periods: int
    """The lives that fit end to end among the matured launches."""
    notes: list[str] = []

    @property
    def matured(self) -> list[Launch]:
        """The recommended funds whose whole life is known."""
        return [launch for launch in self.launches if launch.recommended and launch.end]


class Verdict(Spec):
    """All that a study's page needs for its answer."""

    limit: float
    models: list[str]
    """Labels. The tail model is first, unless the study has no prices that it can be fitted to."""
    advice: dict[str, Advice]
    ranking: list[str]
    """The recommended strategies, by falling mean return under the first model. It may be empty."""
    focus: str
    """The first of `ranking` or, failing that, the strategy that comes nearest."""
    bond_return: float
    """A yardstick: the return of the safe asset alone, with no fee."""
    tail: list[Parameter] = []
    """The fit of the tail model, if that could be fitted."""
    track_record: TrackRecord | None = None
    """Of `focus`. None without prices; with too short a history it has no launches, and a note."""
    notes: list[str] = []

    def fund(self, strategies: Mapping[str, Strategy]) -> Strategy:
        """Of the study's strategies, the one that the answer is about, at the multiple that it shows."""
        multiple = self.advice[self.focus].shown.multiple
        return vary(strategies[self.focus], {"multiple": multiple} if multiple else {})
