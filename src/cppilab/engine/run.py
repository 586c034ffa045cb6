"""Run a strategy on paths of returns."""

import math
from collections.abc import Sequence

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.engine.execution import Execution
from cppilab.engine.measures import yardsticks
from cppilab.engine.outcome import MEASURES, TRAJECTORY, Outcome
from cppilab.engine.step import Step
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.measures.internal_rate import internal_rate
from cppilab.rules.rule import Inputs, Market
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields


def run(
    strategy: Strategy,
    returns: Floats,
    terms: Terms,
    forecast: Forecast | None = None,
    *,
    measures: Sequence[str] = MEASURES,
    record: bool = False,
    threads: int = 1,
) -> Outcome:
    """Run a fund of capital 1 on simple `returns` of shape (steps, paths), and take only those `measures`.

    There may be fewer steps than the terms have, for a fund that is still running. `forecast` holds
    what `forecast_fields(strategy)` names, as (steps + 1, paths): row k is known on date k.
    """
    return Runner(strategy, measures, record)(returns, terms, forecast, threads)


class Runner:
    """`run` for one block of paths after another. What follows from the terms is worked out once."""

    def __init__(self, strategy: Strategy, measures: Sequence[str] = MEASURES, record: bool = False) -> None:
        self.strategy, self.measures = strategy, tuple(measures)
        wanted = {*measures, *(("final", "withdrawn") if "irr" in measures else ())}
        self._step = Step(strategy.rules(), tuple(name for name in MEASURES[:-1] if name in wanted), record)
        self._market: Market | None = None

    def __call__(
        self, returns: Floats, terms: Terms, forecast: Forecast | None = None, threads: int = 1
    ) -> Outcome:
        steps, paths = returns.shape
        if steps > terms.steps:
            raise InputError(f"returns: {steps} steps are more than the fund's life of {terms.steps}")
        if (market := terms.market(steps + 1)) is not self._market:
            self._prepare(terms, market, steps)
        block = {"_risky": returns, **derived(self.strategy, market, forecast or {}, (steps + 1, paths))}
        outputs = self._execution(block, paths, threads)
        found = {name: outputs[f"measure {name}"][0] for name in self._step.measures}
        if not steps:
            found = {name: np.full(paths, np.nan) for name in self.measures}
        elif "irr" in self.measures:
            added, taken, years = self._flows
            if taken.any():  # A fund that has run dry pays no more.
                taken = np.diff(np.minimum(taken.cumsum(axis=0), found["withdrawn"]), axis=0, prepend=0.0)
            found["irr"] = internal_rate(found["final"], added - taken, years)
        trajectory = {name: outputs[name] for name in TRAJECTORY if self._step.record}
        return Outcome({name: found[name] for name in self.measures}, trajectory)

    def _prepare(self, terms: Terms, market: Market, steps: int) -> None:
        check_affordable(self.strategy, market)
        inputs = prepared(self.strategy, market) | yardsticks(terms, steps, self.strategy.fee)
        schedule = {"launch": range(1), "advance": range(steps), "finish": range(steps, steps + 1)}
        last, each = (
            [f"measure {name}" for name in self._step.measures],
            TRAJECTORY if self._step.record else (),
        )
        self._market, self._execution = market, Execution(self._step, inputs, steps + 1, schedule, last, each)
        if "irr" in self.measures:
            added, taken, first = (
                np.asarray(inputs["added"]),
                np.asarray(inputs["taken"]),
                np.asarray(inputs["first"]),
            )
            dates = np.flatnonzero(first[:, 0] | added.any(axis=1) | taken.any(axis=1))
            self._flows = added[dates] + first[dates], taken[dates], market.time[-1] - market.time[dates]


def check_affordable(strategy: Strategy, market: Market) -> None:
    """Raise an `InputError` if on some path the floor takes all the capital at the launch."""
    bonds, years = np.broadcast_arrays(market.bond[0], market.remaining[0])
    dearest = np.argmax(np.log(bonds) + strategy.fee * years)
    try:
        strategy.check_affordable(0.0 - math.log(bonds[dearest]) / years[dearest], float(years[dearest]))
    except ValueError as error:
        raise InputError(str(error)) from None


def prepared(strategy: Strategy, market: Market) -> Inputs:
    """What the rules need that follows from the terms."""
    return {name: values for rule in strategy.rules() for name, values in rule.prepare(market).items()}


def derived(strategy: Strategy, market: Market, forecast: Forecast, shape: tuple[int, int]) -> Inputs:
    """The forecasts that the rules read, and what follows from them."""
    inputs: Inputs = {}
    for field in sorted(forecast_fields(strategy)):
        if field not in forecast or forecast[field].shape != shape:
            raise InputError(
                f"forecast: the strategy needs the {field} for {shape[0]} dates of {shape[1]} paths"
            )
        inputs[field] = forecast[field]
    for rule in dict.fromkeys(strategy.rules()):
        inputs |= rule.derive(market, forecast)
    return inputs
