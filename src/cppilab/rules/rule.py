"""What a rule is: parameters, state, the forecasts that it reads, and its step in plain scalar Python.

A rule's methods see one path on one date. They run as they are for a backtest, and the engine compiles
the same methods for a simulation. The built-in rules are named after their files.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import Field


class Fund:
    """One path's state. Amounts are for a first capital of 1. A rule adds the names in its `state`."""

    value: float
    held: float
    """The amount in the risky asset before trading."""
    price: float
    """Of the risky asset, from 1."""
    owed: float
    """What the fund must be worth at maturity."""
    promised: float
    """What it must be worth at all times."""
    floor: float
    """The greater of `promised` and the price of `owed`. It leaves out the margin."""
    margin: float
    multiple: float
    target: float
    """The amount that the rules want in the risky asset."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: Any) -> None: ...


class Now:
    """What is known on one date: these, the rule's `forecasts`, and whatever a rule has prepared."""

    time: float
    """Years since the launch."""
    remaining: float
    """Years to maturity."""
    year: float
    """Steps in a year."""
    cash: float
    """The return on cash over a step."""
    discount: float
    """The price of 1 at maturity, with the fees until then."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


@dataclass(frozen=True)
class Market:
    """All but the risky asset. An array has a row for each date, and one column or one for each path."""

    life: int
    """The steps to maturity, as reckoned at the launch."""
    year: float
    time: Floats
    remaining: Floats
    months: Floats
    """Whole months since the launch."""
    length: Floats
    """Of the step that follows, in years."""
    cash: Floats
    """What cash would earn over a step of the usual length."""
    bond: Floats
    """The price of 1 at maturity."""
    earned: Mapping[str, Floats]
    """Over the step that follows, by the safe asset's name: `bond` or `cash`."""
    payments: Floats
    reviews: Floats
    """1 on the dates on which the fund may trade."""


Inputs = dict[str, float | Floats]
"""Names for `now`: numbers, or arrays as in `Market`."""


class Rule(Spec):
    """Its fields are its parameters, and the first line of its docstring is its summary.

    On each date the engine calls `pay` if money moves, `mark`, and on a review date `decide`.
    """

    state: ClassVar[Mapping[str, float]] = {}
    """The names that it keeps on `fund` from one date to the next, with their values at the launch."""
    forecasts: ClassVar[tuple[Field, ...]] = ()
    """What it reads of the next step's return: `quantile`, `shortfall`, `mean` or `volatility`."""

    def launch(self, fund: Fund, now: Now) -> None:
        """Set the state that depends on the terms, once the first date is marked."""

    def pay(self, fund: Fund, now: Now) -> None:
        """Follow a withdrawal that leaves the share `fund.kept`, and a payment of `now.added`."""

    def mark(self, fund: Fund, now: Now) -> None:
        """Follow the day's value: raise `fund.owed` or `fund.promised`, and update the state."""

    def decide(self, fund: Fund, now: Now) -> None:
        """Take this rule's part of the decision."""

    def trade(self, fund: Fund, now: Now) -> None:
        """Set `fund.exposure`, the amount in the risky asset over the next step."""

    def earn(self, fund: Fund, now: Now, then: Now) -> None:
        """Move on to the next date. Only here is the step's return, `now._risky`, known."""

    def prepare(self, market: Market) -> Inputs:
        """What it needs on `now` that follows from the terms."""
        return {}

    def derive(self, market: Market, forecast: Forecast) -> Inputs:
        """The same for what follows from the forecasts."""
        return {}

    def check(self, strategy: Any) -> None:
        """Raise `ValueError` if the strategy's values do not go together."""

    def check_cost(self, cost: float) -> None:
        """Raise `ValueError` if the rule cannot start when the floor takes this share of the capital."""

    def notes(self) -> list[str]:
        """Warnings on values that are allowed, but probably not meant."""
        return []


class FloorRule(Rule):
    """Says what is promised in `mark`, or revises `fund.margin` in `decide`."""

    controlled: ClassVar[bool] = False
    """Whether it reads a `risk_control`."""
    fixes: ClassVar[Mapping[str, Any]] = {}
    """Parameters of the contract that it leaves no choice in."""

    def opening(self, guarantee: float, discount: float) -> float:
        """The floor at the launch."""
        return guarantee * discount


class MultipleRule(Rule):
    """Sets `fund.multiple` in `decide`."""

    @property
    def follows_cushion(self) -> bool:
        """Whether a new margin changes the multiple. Such a rule, which may keep no state, runs again after it."""
        return False


class AllocationRule(Rule):
    """Sets `fund.target` in `decide`."""

    trades: ClassVar[bool] = True
    """Whether limits on the exposure and the frictions of trading apply."""
    cushioned: ClassVar[bool] = False
    """Whether it takes a floor rule, a multiple rule and overlays."""
