"""Run a strategy on paths of returns."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.engine.kernel import simulate
from cppilab.engine.outcome import MEASURES, TRAJECTORY, Outcome
from cppilab.engine.rules import translate
from cppilab.engine.signals import Signals
from cppilab.engine.state import TILE
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields


def run(
    strategy: Strategy,
    returns: Floats,
    terms: Terms,
    forecast: Forecast | None = None,
    *,
    record: bool = False,
    threads: int = 1,
) -> Outcome:
    """Run a fund of capital 1 on simple `returns` of shape (steps, paths).

    There may be fewer steps than the terms have, for a fund that is still running. `forecast` holds
    what `forecast_fields(strategy)` names, as (steps + 1, paths): row k is known on date k.
    """
    steps, paths = returns.shape
    if steps > terms.steps:
        raise InputError(f"returns: {steps} steps are more than the fund's life of {terms.steps}")
    rules, calendar = translate(strategy, terms, steps)
    signals = _signals(strategy, forecast or {}, (steps + 1, paths))
    returns = _plain(returns)
    measures = np.empty((len(MEASURES), paths)) if steps else np.full((len(MEASURES), paths), np.nan)
    recorded = np.empty((len(TRAJECTORY), steps + 1 if record else 0, paths))

    def run_share(first: int) -> None:
        simulate(rules, calendar, returns, signals, first, min(first + share, paths), measures, recorded)

    share = -(-paths // (threads * TILE)) * TILE
    if share >= paths:
        run_share(0)
    else:
        with ThreadPoolExecutor(threads - 1) as pool:
            others = pool.map(run_share, range(share, paths, share))
            run_share(0)
            list(others)
    trajectory = dict(zip(TRAJECTORY, recorded, strict=True)) if record else {}
    return Outcome(dict(zip(MEASURES, measures, strict=True)), trajectory)


def _signals(strategy: Strategy, forecast: Forecast, shape: tuple[int, int]) -> Signals:
    arrays = dict.fromkeys(Signals._fields, np.empty(0))
    for field in forecast_fields(strategy):
        if field not in forecast or forecast[field].shape != shape:
            raise InputError(
                f"forecast: the strategy needs the {field} for {shape[0]} dates of {shape[1]} paths"
            )
        arrays[field] = _plain(forecast[field]).reshape(-1)
    return Signals(**arrays)


def _plain(array: Floats) -> Floats:
    """The one array type that the kernel is compiled for."""
    return np.require(array, np.float64, ("C_CONTIGUOUS", "WRITEABLE", "ALIGNED"))
