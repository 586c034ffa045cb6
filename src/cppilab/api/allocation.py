"""What a running fund holds today, and what it should trade."""

import datetime
import math
from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd
from pydantic import Field

from cppilab.api.arguments import Day, Schedule, checked_prices, checked_rate, fund_dates, last_rate, sampled
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, STEPS_PER_YEAR, Frequency
from cppilab.core.spec import parse
from cppilab.core.text import counted
from cppilab.engine.measures import ROUNDING
from cppilab.engine.terms import Terms
from cppilab.markets.calendar import trading_days_between, usual_gap
from cppilab.markets.checks import oddities
from cppilab.markets.sampling import cut
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import backtest

_Capital = Annotated[float, Field(gt=0, le=1e18)]


@dataclass(frozen=True)
class Allocation:
    """A fund at its latest close. Amounts are in the units of the capital; shares are plain numbers."""

    date: datetime.date
    start: datetime.date
    steps_left: int
    value: float
    floor: float
    """With the margin."""
    margin: float
    cushion: float
    held: float
    """The amount in the risky asset before the trade."""
    trade: float
    """The amount to buy, or if negative to sell."""
    invested: float
    """The amount in the risky asset after the trade."""
    exposure: float
    """`invested` as a share of value."""
    breach_fall: float | None
    """The fall over the next step that takes the fund to its floor: 0 if it is there, None if no fall can."""
    gap_fall: float | None
    """The same for the floor without the margin, under which the guarantee is lost."""
    notes: list[str]


def allocate(
    prices: pd.Series,
    strategy: str = "standard",
    *,
    rate: float | pd.Series,
    start: Day,
    horizon: float | None = None,
    maturity: Day | None = None,
    on: Day | None = None,
    capital: float = 1.0,
    frequency: Frequency = "weekly",
    **parameters: Any,
) -> Allocation:
    """The state of a fund that has followed its rules since `start`, at the last close on or before `on`.

    Give its life as `horizon` in years or as a `maturity` date. Inside an unfinished week or month the
    fund is valued at the latest close, and makes no trade.
    """
    when = parse(
        Schedule,
        {"start": start, "end": on, "horizon": horizon, "maturity": maturity, "frequency": frequency},
    )
    capital = parse(_Capital, capital, "capital")
    if not when.horizon and not when.maturity:
        raise InputError("horizon: give the fund's life, as a horizon in years or as a maturity date")
    rules, closes = build_strategy(strategy, parameters), cut(checked_prices(prices), None, when.end)
    steps = sampled(closes, when)
    dates, life = fund_dates(steps, rules, when)
    if (left := (life or 0) + 1 - len(dates)) == 0:
        raise InputError(
            f"the fund matured on {dates[-1]:%Y-%m-%d}, so there is nothing to allocate. "
            "Check its start and its horizon or maturity."
        )
    if unfinished := closes.index[-1] > dates[-1]:
        steps, dates = pd.concat([steps, closes.iloc[-1:]]), dates.append(closes.index[-1:])
    rate = checked_rate(rate, dates)
    result = backtest(steps, rules, rate, dates[0].date(), None, frequency, life=life)

    now, today = result.history.iloc[-1], dates[-1].date()
    value, held, exposure = now["value"], now["held"], now["held" if unfinished else "exposure"]
    change = (exposure - held) * value if abs(exposure - held) > ROUNDING else 0.0
    trade = change / (1 + exposure * math.copysign(rules.trading_cost, change))  # The cost leaves the fund.
    invested = held * value + trade
    cash = value - invested - rules.trading_cost * abs(trade)
    terms = Terms(left, STEPS_PER_YEAR[frequency], last_rate(rate))
    breach_fall, gap_fall = _falls(rules, result.history, invested, cash, terms)

    notes = result.notes + _timing(rules, result.history, unfinished, STEP_NAME[frequency])
    if when.start and trading_days_between(dates[0].date(), when.start):
        notes.append(
            f"The fund is taken to start on {dates[0]:%Y-%m-%d}, the {frequency} close before {when.start}."
        )
    wanted = when.end or datetime.date.today()
    if (wanted - today).days > usual_gap(closes.index) + 4:
        notes.append(f"The prices stop on {today}, {(wanted - today).days} days before {wanted}.")
    return Allocation(
        date=today,
        start=dates[0].date(),
        steps_left=left,
        value=float(capital * value),
        floor=float(capital * now["floor"]),
        margin=float(capital * now["margin"]),
        cushion=float(capital * (value - now["floor"])),
        held=float(capital * held * value),
        trade=float(capital * trade),
        invested=float(capital * invested),
        exposure=float(exposure),
        breach_fall=breach_fall,
        gap_fall=gap_fall,
        notes=notes + oddities(closes.loc[dates[0] :]),
    )


def _falls(
    rules: Strategy, history: pd.DataFrame, invested: float, cash: float, terms: Terms
) -> list[float | None]:
    """The falls that take the fund to its floor, with the margin and without. All is before the step's fee."""
    now, rate, year = history.iloc[-1], float(terms.rate), terms.steps_per_year
    growth = math.exp(rate / year)
    cash *= growth * math.exp(rules.borrowing_spread / year if cash < 0 else 0)
    floor = now["target_floor"] * growth
    if rules.floor_rule == "tipp":  # What is locked in earns no interest.
        bond = rules.guarantee * math.exp((rules.fee - rate) * terms.years)
        binds = now["target_floor"] > bond + ROUNDING
        locked = now["target_floor"] if binds else rules.lock_in * history["value"].max()
        floor = max(bond * growth, locked * math.exp(rules.fee / year))

    def fall(today: float, then: float) -> float | None:
        if now["value"] < today - ROUNDING:
            return 0.0
        if rules.allocation == "option" or invested <= 0 or cash >= then - ROUNDING:
            return None
        return max(float(1 - (then - cash) / invested), 0.0)

    return [fall(now["floor"], floor + now["margin"] * growth), fall(now["target_floor"], floor)]


def _timing(rules: Strategy, history: pd.DataFrame, unfinished: bool, step: str) -> list[str]:
    """Why today's trade is not simply the move to the rules' target."""
    age, now = len(history) - 1, history.iloc[-1]
    if unfinished:
        return [
            f"The {step} is not over, so no trade is due. Interest is counted to its end. Were it to end at "
            f"this price, the exposure would be set to {now['exposure']:.2%}."
        ]
    if age == 0 or rules.allocation in ("option", "buy_and_hold"):
        return []
    if wait := -age % rules.rebalance_every:
        return [f"The next review is in {counted(wait, step)}."]
    if rules.lag:
        later = counted(rules.lag, step)
        return [f"Today's decision, an exposure of {now['target']:.2%}, is to be traded in {later}."]
    if rules.band and 1e-9 < abs(now["target"] - now["exposure"]) <= rules.band:
        return [f"The target of {now['target']:.2%} is within the band of {rules.band:.2%}."]
    return []
