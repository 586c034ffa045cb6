"""Today's decision for funds whose positions are given, and the position of one that followed its rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.engine.execution import Execution
from cppilab.engine.measures import ROUNDING, yardsticks
from cppilab.engine.run import check_affordable, derived, prepared
from cppilab.engine.step import Step
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.rules.rule import Fund, Now
from cppilab.strategies.state import carried
from cppilab.strategies.strategy import Strategy

FOUND = ("value", "floor", "margin", "held", "target", "wanted", "invested", "cost", "owed", "breached")
FALLS = ("breach_fall", "gap_fall")


@dataclass(frozen=True)
class _Position(Step):
    names: tuple[str, ...] = ()
    """What the rules carry from one date to the next."""

    def _state(self, fund: Fund) -> dict[str, float]:
        return {name: getattr(fund, name) for name in self.names}


class _Replay(_Position):
    def position(self, fund: Fund, dates: Sequence[Now]) -> dict[str, float]:
        return self._state(fund) | {"value": fund.value, "held": fund.held, "price": fund.price}

    def _mark(self, fund: Fund, now: Now) -> None:
        if not now._last:
            super()._mark(fund, now)


@dataclass(frozen=True)
class _Today(_Position):
    given: tuple[str, ...] = ()
    """The state that is taken from `now`, where it is named `_given_…`."""

    def today(self, fund: Fund, dates: Sequence[Now]) -> dict[str, float]:
        before, now, then = dates[1], dates[2], dates[3]
        self._resume(fund, dates)
        state = self._state(fund)
        self._mark(fund, before)  # A floor that is reset today may have been broken first.
        broken = fund.promised - fund.value
        for name, value in state.items():
            setattr(fund, name, value)
        self._pay(fund, now)
        state = self._state(fund)
        self._mark(fund, now)
        self._trade(fund, now)

        # Inside a step the decision is only shown: nothing is traded, and the state stays as it was.
        found = {
            f"state {name}": _choose(now._waits, state[name], value)
            for name, value in self._state(fund).items()
        }
        found["wanted"] = fund.exposure / max(fund.value - fund.paid, 1e-300)
        fund.exposure = _choose(now._waits, fund.held, fund.exposure)
        fund.paid = _choose(now._waits, 0.0, fund.paid)
        found |= {name: getattr(fund, name) for name in ("value", "floor", "margin", "held", "target")}
        found |= {"invested": fund.exposure, "cost": fund.paid, "owed": max(fund.owed, fund.promised)}
        found["breached"] = max(broken, fund.floor - fund.value) > ROUNDING
        return found | self._falls(fund, now, then)

    def _resume(self, fund: Fund, dates: Sequence[Now]) -> None:
        """What is not given is what a launch on today's terms would set."""
        self.launch(fund, dates)
        self._take(fund, dates[2])
        self._launch_rules(fund, dates[2])
        self._take(fund, dates[2])

    def _launch_rules(self, fund: Fund, now: Now) -> None:
        if not now.first:
            for rule in self.rules:
                rule.launch(fund, now)

    def _take(self, fund: Fund, now: Now) -> None:
        for name in self.given:
            value = getattr(now, f"_given_{name}")
            setattr(fund, name, _choose(value == value, value, getattr(fund, name)))

    def _falls(self, fund: Fund, now: Now, then: Now) -> dict[str, float]:
        """Take the next step at an unchanged price. Each unit of fall then costs what is still held."""
        cushion, margin = fund.value - fund.floor, fund.margin
        for rule in self.rules:
            rule.earn(fund, now, then)
        left = fund.value - max(fund.owed * then.discount, fund.promised)
        return {
            "breach_fall": _fall(cushion - margin, left - fund.margin, fund.held),
            "gap_fall": _fall(cushion, left, fund.held),
        }


def _choose(condition: float, one: float, other: float) -> float:
    return one if condition else other


def _fall(cushion: float, left: float, held: float) -> float:
    if min(cushion, left) < -ROUNDING:
        return 0.0
    return max(left / held, 0.0) if held > max(left, 0.0) + ROUNDING else np.nan


def decide_today(
    strategy: Strategy,
    terms: Terms,
    state: Mapping[str, Floats],
    forecast: Forecast,
    waits: Floats | float = 0.0,
) -> dict[str, Floats]:
    """Review each account by the same rules as a backtest.

    `terms` has four dates, by account where they differ: the launch, the step before today, today, and the
    next. Its `reviews` and `payments` are all that there are. `state` has `value` and `held` for each
    account, and any of `price` and `carried(strategy)`, which may be NaN. The last of each forecast is
    today's. An account that `waits` is inside a step.

    It gives `FOUND`, where `floor` is without the margin and `wanted` is the exposure after a trade that is
    due; `FALLS`, which are NaN where no fall reaches the floor; and each "state NAME" after the decision.
    """
    strategy = strategy.model_copy(update={"rebalance_every": 1, "contribution": 0.0})
    market, names = terms.market(4), tuple(carried(strategy))
    outlook = {field: np.full((4, 1), np.ravel(values)[-1]) for field, values in forecast.items()}
    inputs = prepared(strategy, market) | derived(strategy, market, outlook, (4, 1))
    inputs |= {"_risky": 0.0, "_waits": np.reshape(waits, (1, -1)), "first": market.time == 0}
    inputs |= {f"_given_{name}": np.reshape(values, (1, -1)) for name, values in state.items()}
    wanted = (*FOUND, *FALLS, *(f"state {name}" for name in names))
    step = _Today(strategy.rules(), given=tuple(state), names=names)
    outputs = Execution(step, inputs, 4, {"today": range(1)}, wanted)({}, len(state["value"]))
    found = {name: rows[0] for name, rows in outputs.items()}
    if not strategy.rule("allocation").trades:  # An option's holder has no gap risk.
        found |= {name: np.where(found["breached"], 0.0, np.nan) for name in FALLS}
    return found


def replay(strategy: Strategy, returns: Floats, terms: Terms, forecast: Forecast) -> dict[str, float]:
    """The `state` for `decide_today` after one path of returns: with the last date's payment, and no more."""
    steps, names = len(returns), tuple(carried(strategy))
    market = terms.market(steps + 1)
    check_affordable(strategy, market)
    columns = {field: values[:, None] for field, values in forecast.items()}
    inputs = prepared(strategy, market) | derived(strategy, market, columns, (steps + 1, 1))
    inputs |= {"_risky": returns[:, None], "_last": np.arange(steps + 1)[:, None] == max(steps, 1)}
    schedule = {"launch": range(1), "advance": range(steps), "position": range(steps, steps + 1)}
    inputs |= yardsticks(terms, steps, strategy.fee)
    step, wanted = (
        _Replay(strategy.rules(), names=names),
        list(dict.fromkeys(("value", "held", "price", *names))),
    )
    outputs = Execution(step, inputs, steps + 1, schedule, wanted)({}, 1)
    return {name: value.item() for name, value in outputs.items()}
