"""One strategy on history."""

from dataclasses import replace
from typing import Any

import pandas as pd

from cppilab.api.arguments import Day, Prices, Schedule, inputs, sampled
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.core.spec import parse
from cppilab.markets.calendar import trading_days_between
from cppilab.markets.checks import oddities
from cppilab.markets.curve import Curve
from cppilab.markets.sampling import last_step_note
from cppilab.strategies.presets import build_strategy
from cppilab.studies import backtest as engine
from cppilab.studies.backtest import Backtest


def backtest(
    prices: Prices,
    strategy: str = "standard",
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    start: Day | None = None,
    end: Day | None = None,
    horizon: float | None = None,
    maturity: Day | None = None,
    frequency: Frequency = "weekly",
    **parameters: Any,
) -> Backtest:
    """Run a fund of capital 1 from the last close on or before `start` to the last on or before `end`.

    `strategy` is a preset, and `parameters` replace its values or say what the fund holds and is paid. The fund
    matures at the end, `horizon` years after its start, or at `maturity`. Each decision uses only what was
    known on its date.
    """
    life = {"horizon": horizon, "maturity": maturity}
    when = parse(Schedule, {"start": start, "end": end, "frequency": frequency, **life})
    closes, funding, values, notes = inputs(prices, frequency, rate=rate, curve=curve, **parameters)
    rules, steps = build_strategy(strategy, values), sampled(closes, when)
    result = engine.backtest(
        steps, rules, funding, when.start, None, frequency, horizon=when.horizon, maturity=when.maturity
    )

    dates, notes = result.history.index, [*result.notes, *rules.notes(), *notes]
    if not result.matured:
        life_steps = f"{len(dates) - 1 + result.steps_left} {STEP_NAME[frequency]}s"
        notes.append(f"The fund has not matured: {result.steps_left} of its {life_steps} are still to come.")
    elif not any(life.values()) and when.end and trading_days_between(closes.index[-1].date(), when.end):
        notes.append(f"The prices stop before {when.end}, so the fund matures on {dates[-1]:%Y-%m-%d}.")
    if not (result.matured and any(life.values())):
        notes += last_step_note(closes, frequency, when.end)
    return replace(result, notes=notes + oddities(closes.loc[dates[0] : dates[-1]]))
