"""One strategy on history."""

from dataclasses import replace
from typing import Any

import pandas as pd

from cppilab.api.arguments import Day, Schedule, checked_prices, checked_rate, fund_dates, sampled
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.core.spec import parse
from cppilab.markets.calendar import trading_days_between
from cppilab.markets.checks import oddities
from cppilab.strategies.presets import build_strategy
from cppilab.studies import backtest as engine
from cppilab.studies.backtest import Backtest


def backtest(
    prices: pd.Series,
    strategy: str = "standard",
    *,
    rate: float | pd.Series,
    start: Day | None = None,
    end: Day | None = None,
    horizon: float | None = None,
    frequency: Frequency = "weekly",
    **parameters: Any,
) -> Backtest:
    """Run a fund of capital 1 from the last close on or before `start` to the last on or before `end`.

    `strategy` is a preset, and `parameters` replace its values. The fund matures at the end, or `horizon`
    years after its start. Each decision uses only the closes and rates known on its date.
    """
    when = parse(Schedule, {"start": start, "end": end, "horizon": horizon, "frequency": frequency})
    rules, closes = build_strategy(strategy, parameters), checked_prices(prices)
    steps = sampled(closes, when)
    dates, life = fund_dates(steps, rules, when)
    result = engine.backtest(steps, rules, checked_rate(rate, dates), when.start, None, frequency, life=life)

    notes = list(result.notes)
    if life and (left := life + 1 - len(dates)):
        notes.append(
            f"The fund has not matured: {left} of its {life} {STEP_NAME[frequency]}s are still to come."
        )
    elif not life and when.end and trading_days_between(closes.index[-1].date(), when.end):
        notes.append(f"The prices stop before {when.end}, so the fund matures on {dates[-1]:%Y-%m-%d}.")
    return replace(result, notes=notes + oddities(closes.loc[dates[0] : dates[-1]]))
