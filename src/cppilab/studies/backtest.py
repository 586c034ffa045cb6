"""One fund on history. Every decision uses only the closes, rates and payments known on its date."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import Field, minimum_history
from cppilab.markets.sampling import cut
from cppilab.markets.timeline import Timeline
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields
from cppilab.studies.conventions import fed_returns
from cppilab.studies.funding import Funding, as_funding
from cppilab.studies.needs import Need, need_of
from cppilab.studies.spec import Convention

_GRACE_DAYS = 35
"""A start this little before the first close is taken to mean that close."""


@dataclass(frozen=True)
class Backtest:
    """One fund's history, for a first capital of 1."""

    history: pd.DataFrame
    """By date: `value`; `floor`, with the margin; `exposure`, a share of value after trading; `target_floor`;
    `margin`; `multiple`; `held` and `target`, shares of value before trading and as the rules want it; `asset`;
    `paid_in`; `owed`."""
    measures: pd.Series
    notes: list[str]
    matured: bool = True
    """False if the history ends before the fund's life does."""
    steps_left: int = 0
    """For a daily fund, at the market's usual pace."""
    rates: str = ""
    """The rates that were used, in words."""


def backtest(
    closes: pd.Series,
    strategy: Strategy,
    rate: float | pd.Series | Funding,
    start: date | None = None,
    end: date | None = None,
    frequency: Frequency = "weekly",
    *,
    life: int | None = None,
    horizon: float | None = None,
    maturity: date | None = None,
    convention: Convention = "simple",
    forecast: Forecast | None = None,
) -> Backtest:
    """Run from the last of the sampled `closes` on or before `start` to the last on or before `end`.

    The fund matures at the end, or after a `life` in steps or a `horizon` in years, or on a date. Closes before
    the start feed the forecaster, which is refitted once a year, unless `forecast` gives one value for each date.
    """
    funding, timeline = as_funding(rate), Timeline(closes.index, frequency)
    closes = cut(closes, None, end)
    pace = timeline.pace(max(len(cut(closes, None, start)) - 1, 0) if start else 0) if len(closes) else 1
    first, notes = first_date(closes, start, 0 if forecast else history_needed(strategy, pace), frequency)
    terms = dated_terms(
        funding, timeline, first, len(closes) - 1, life / pace if life else horizon, maturity, pace
    )
    steps = len(terms.rates(terms.steps + 1)) - 1
    closes = closes.iloc[: first + steps + 1]
    dates, returns = closes.index[first:], fed_returns(closes.to_numpy(), convention)
    payments, left_out = funding.paid(dates, steps == terms.steps)
    if not forecast and (need := need_of(strategy, round(terms.years * pace), pace)):
        forecast, fits = outlook(need, forecast_fields(strategy), returns, first, pace)
        notes += fits
    columns = {field: values[: steps + 1, None] for field, values in (forecast or {}).items()}
    outcome = run(strategy, returns[first:, None], replace(terms, payments=payments), columns, record=True)

    path = {name: values[:, 0] for name, values in outcome.trajectory.items()}
    return Backtest(
        pd.DataFrame(_history(strategy, path, closes.to_numpy()[first:]), index=dates),
        pd.Series({name: values[0] for name, values in outcome.measures.items()}),
        notes + left_out + funding.notes(dates, terms.years),
        matured=steps == terms.steps,
        steps_left=terms.steps - steps,
        rates=funding.described(dates, terms.years),
    )


def dated_terms(
    funding: Funding,
    timeline: Timeline,
    first: int,
    last: int,
    horizon: float | None,
    maturity: date | None,
    pace: int,
) -> Terms:
    """For a fund launched on the row `first`, up to its maturity or the row `last`. By default it matures there."""
    key, step = "horizon" if horizon else "maturity", STEP_NAME[timeline.frequency]
    if horizon:
        due = timeline.last_tick(int(timeline.due(np.array([first]), horizon)[0]))
    elif maturity:
        due = timeline.last_tick(
            int(max(timeline.due_on(pd.DatetimeIndex([maturity]))[0], timeline.ticks[first]))
        )
    elif (due := int(timeline.ticks[last])) <= timeline.ticks[first]:
        raise InputError(
            f"start: leaves no whole {step} before the last close, {timeline.dates[last]:%Y-%m-%d}"
        )
    if due <= timeline.ticks[first]:
        raise InputError(f"{key}: leaves no whole {step} after the start, {timeline.dates[first]:%Y-%m-%d}")
    end = int(timeline.last_rows(np.array([due]))[0])
    beyond = due - int(timeline.ticks[end])
    steps = end - first + (max(round(beyond / timeline.ticks_a_year * pace), 1) if beyond else 0)
    return funding.terms(
        timeline, np.arange(first, min(end, last) + 1)[:, None], np.array([due]), steps, pace
    )


def history_needed(strategy: Strategy, steps_per_year: int) -> int:
    """The returns that must precede a fund's start."""
    if not forecast_fields(strategy):
        return 0
    return minimum_history(strategy.forecaster, strategy.window_steps(steps_per_year))


def outlook(
    need: Need, fields: Collection[Field], returns: Floats, first: int, year: int
) -> tuple[Forecast, list[str]]:
    """The forecasts on each date from the row `first` on, refitted once a year, and notes on the fits."""
    from cppilab.forecasts.walk_forward import walk_forward  # It is slow to import, and most funds need none.

    found = walk_forward(need.name, returns, first, need.level, need.window, fields, year)
    return found.forecast, found.notes


def first_date(
    closes: pd.Series, start: date | None, needed: int, frequency: Frequency
) -> tuple[int, list[str]]:
    """The position of a fund's first close, which `needed` returns must precede, and notes on it."""
    name = f"{source}: " if (source := closes.attrs.get("source")) else ""
    if len(closes) <= needed:
        raise InputError(
            f"{name}too short a history: the strategy needs {needed + 1} {frequency} closes to start, and there "
            f"are {len(closes)}. Supply more prices, or check the end date and the forecaster's `window`."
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
    raise InputError(
        f"{name}start: too short a history before {start}: {cause}. The earliest start is {earliest}."
    )


def _history(strategy: Strategy, path: dict[str, Floats], closes: Floats) -> dict[str, Floats | float]:
    value = path["value"]
    paid = strategy.trading_cost * np.abs(path["invested"] - path["held"])
    before, after = np.r_[(value + paid)[:-1], value[-1]], np.r_[value[:-1], value[-1] - paid[-1]]
    before, after = (np.where(each == 0, np.inf, each) for each in (before, after))  # All may be withdrawn.
    return {
        "value": value,
        "floor": path["target_floor"] + path["margin"],
        "exposure": path["invested"] / after,
        "target_floor": path["target_floor"],
        "margin": path["margin"],
        "multiple": path["multiple"] if strategy.rule("allocation").cushioned else np.nan,
        "held": path["held"] / before,
        "target": path["target"] / before,
        "asset": closes / closes[0],
        "paid_in": path["paid_in"],
        "owed": path["owed"],
    }
