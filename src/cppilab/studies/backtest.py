"""Strategies on history. Every decision uses only the closes and rates known on its date."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, STEPS_PER_YEAR, Frequency
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import minimum_history
from cppilab.forecasts.walk_forward import WalkForward, walk_forward
from cppilab.markets.sampling import cut, rates_on
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import need_of
from cppilab.studies.spec import Convention

_GRACE_DAYS = 35
"""A start this little before the first close is taken to mean that close."""
_STARTS_AT_ONCE = 512


@dataclass(frozen=True)
class Backtest:
    """One fund's history, for a capital of 1."""

    history: pd.DataFrame
    """By date: `value`; `floor`, with the margin; `exposure`, a share of value after trading; `target_floor`;
    `margin`; `multiple`; `held` and `target`, shares of value before trading and as the rules want it; `asset`."""
    measures: pd.Series
    notes: list[str]
    matured: bool = True
    """False if the history ends before the fund's life does."""


def backtest(
    closes: pd.Series,
    strategy: Strategy,
    rate: float | pd.Series,
    start: date | None = None,
    end: date | None = None,
    frequency: Frequency = "weekly",
    *,
    life: int | None = None,
    convention: Convention = "simple",
    forecast: Forecast | None = None,
) -> Backtest:
    """Run from the last of the sampled `closes` on or before `start` to the last on or before `end`.

    The fund matures at the end, or after `life` steps if that is given. Closes before the start feed the
    forecaster, which is refitted once a year, unless `forecast` gives one value for each date.
    """
    closes = cut(closes, None, end)
    year = STEPS_PER_YEAR[frequency]
    first, notes = first_date(closes, start, 0 if forecast else history_needed(strategy, year), frequency)
    closes = closes.iloc[: first + life + 1] if life else closes
    dates, steps = closes.index[first:], len(closes) - 1 - first
    if life is None and steps < 1:
        raise InputError(
            f"start: leaves no whole {STEP_NAME[frequency]} before the last close, {dates[-1]:%Y-%m-%d}"
        )
    returns = fed_returns(closes.to_numpy(), convention)
    terms = Terms(life or steps, year, rates_on(rate, dates) if isinstance(rate, pd.Series) else rate)
    outlook = WalkForward(forecast, []) if forecast else _outlook(strategy, returns, first, terms.steps, year)
    columns = {field: values[:, None] for field, values in outlook.forecast.items()}
    outcome = run(strategy, returns[first:, None], terms, columns, record=True)

    path = {name: values[:, 0] for name, values in outcome.trajectory.items()}
    value = path["value"]
    paid = strategy.trading_cost * np.abs(path["invested"] - path["held"])
    before, after = np.r_[(value + paid)[:-1], value[-1]], np.r_[value[:-1], value[-1] - paid[-1]]
    history = {
        "value": value,
        "floor": path["target_floor"] + path["margin"],
        "exposure": path["invested"] / after,
        "target_floor": path["target_floor"],
        "margin": path["margin"],
        "multiple": path["multiple"] if strategy.allocation == "cushion" else np.nan,
        "held": path["held"] / before,
        "target": path["target"] / before,
        "asset": closes.to_numpy()[first:] / closes.iloc[first],
    }
    measures = pd.Series({name: values[0] for name, values in outcome.measures.items()})
    return Backtest(pd.DataFrame(history, index=dates), measures, notes + outlook.notes, steps == terms.steps)


def rolling_backtests(
    closes: pd.Series,
    strategies: Mapping[str, Strategy],
    rate: float | pd.Series,
    life: int,
    frequency: Frequency,
) -> tuple[pd.DataFrame, list[str]]:
    """The measures of a fund launched on each date that all strategies can use, and notes on the rest."""
    year = STEPS_PER_YEAR[frequency]
    first = max(history_needed(strategy, year) for strategy in strategies.values())
    notes = [f"The first {first} returns only feed the forecasters."] if first else []
    if isinstance(rate, pd.Series) and (known := int(closes.index.searchsorted(rate.index[0]))) > first:
        first = known
        notes = [f"No fund starts before the first rate, on {rate.index[0]:%Y-%m-%d}."]
    count = len(closes) - first - life
    if count < 1:
        return pd.DataFrame(), [
            *notes,
            f"The history of {len(closes) - 1} returns is too short for one fund's life.",
        ]
    dates, returns = closes.index[first:], fed_returns(closes.to_numpy())
    rates = rates_on(rate, dates) if isinstance(rate, pd.Series) else np.full(len(dates), rate)
    starts = [
        k
        for k in range(count)
        if all(_affordable(each, rates[k], life / year) for each in strategies.values())
    ]
    if len(starts) < count:
        notes.append(
            f"On {count - len(starts)} dates the rate was too low to buy the guarantee, so no fund starts."
        )
    # Funds can share a run of the kernel only if they share their rates.
    width = 1 if isinstance(rate, pd.Series) else _STARTS_AT_ONCE
    frames = []
    for name, strategy in strategies.items() if starts else ():
        outlook = _outlook(strategy, returns, first, life, year)
        notes += [f"{name}: {note}" for note in outlook.notes]
        parts = [
            _launch(
                strategy,
                returns[first:],
                outlook.forecast,
                starts[k : k + width],
                Terms(life, year, rates[starts[k] :]),
            )
            for k in range(0, len(starts), width)
        ]
        measures = {measure: np.concatenate([part[measure] for part in parts]) for measure in parts[0]}
        frames.append(
            pd.DataFrame({"strategy": name, "start": dates[starts], "end": dates[life:][starts], **measures})
        )
    return (pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()), notes


def history_needed(strategy: Strategy, steps_per_year: int) -> int:
    """The returns that must precede a fund's start."""
    if not forecast_fields(strategy):
        return 0
    return minimum_history(strategy.forecaster, strategy.window_steps(steps_per_year))


def _launch(
    strategy: Strategy, returns: Floats, forecast: Forecast, starts: list[int], terms: Terms
) -> dict[str, Floats]:
    ahead = {
        field: sliding_window_view(values, terms.steps + 1)[starts].T for field, values in forecast.items()
    }
    return run(strategy, sliding_window_view(returns, terms.steps)[starts].T, terms, ahead).measures


def _affordable(strategy: Strategy, rate: float, years: float) -> bool:
    try:
        strategy.check_affordable(rate, years)
    except ValueError:
        return False
    return True


def _outlook(strategy: Strategy, returns: Floats, first: int, life: int, year: int) -> WalkForward:
    need = need_of(strategy, life, year)
    if need is None:
        return WalkForward({}, [])
    return walk_forward(need.name, returns, first, need.level, need.window, forecast_fields(strategy), year)


def first_date(
    closes: pd.Series, start: date | None, needed: int, frequency: Frequency
) -> tuple[int, list[str]]:
    """The position of a fund's first close, which `needed` returns must precede, and notes on it."""
    if len(closes) <= needed:
        raise InputError(
            f"too short a history: the strategy needs {needed + 1} {frequency} closes to start, and there are "
            f"{len(closes)}. Supply more prices, or check the end date and the forecaster's `window`."
        )
    earliest = closes.index[needed].date()
    if start is None:
        return needed, [
            f"Starts on {earliest}: the {needed} returns before it feed the forecaster."
        ] if needed else []
    first = int(closes.index.searchsorted(pd.Timestamp(start), "right")) - 1
    if first >= needed:
        return first, []
    if not needed and (earliest - start).days <= _GRACE_DAYS:
        return 0, [f"Starts on {earliest}: there is no {frequency} close on or before {start}."]
    cause = f"the forecaster needs {needed} earlier returns" if needed else "there are no prices so early"
    raise InputError(f"start: too short a history before {start}: {cause}. The earliest start is {earliest}.")
