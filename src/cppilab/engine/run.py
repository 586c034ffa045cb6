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
            check_affordable(self.strategy, market)
            self._inputs = prepared(self.strategy, market) | yardsticks(terms, steps, self.strategy.fee)
            schedule = {"launch": range(1), "advance": range(steps), "finish": range(steps, steps + 1)}
            self._market, self._execution = market, Execution(self._step, self._inputs, steps + 1, schedule)

        found = dict(zip(self._step.measures, np.empty((len(self._step.measures), paths)), strict=True))
        trajectory = {name: np.empty((steps + 1, paths)) for name in TRAJECTORY if self._step.record}
        block = {"_risky": returns, **derived(self.strategy, market, forecast or {}, (steps + 1, paths))}
        self._execution(
            block, {f"measure {name}": row[None] for name, row in found.items()} | trajectory, threads
        )
        if not steps:
            return Outcome({name: np.full(paths, np.nan) for name in self.measures}, trajectory)
        if "irr" in self.measures:
            found["irr"] = self._internal_rate(market, found["final"], found["withdrawn"])
        return Outcome({name: found[name] for name in self.measures}, trajectory)

    def _internal_rate(self, market: Market, final: Floats, withdrawn: Floats) -> Floats:
        added, taken = np.asarray(self._inputs["added"]), np.asarray(self._inputs["taken"])
        first = np.arange(len(added)) == 0
        dates = np.flatnonzero(first | added.any(axis=1) | taken.any(axis=1))
        added, taken = added[dates] + first[dates, None], taken[dates]
        if taken.any():  # A fund that has run dry pays no more.
            taken = np.diff(np.minimum(taken.cumsum(axis=0), withdrawn), axis=0, prepend=0.0)
        return internal_rate(final, added - taken, market.time[-1] - market.time[dates])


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
