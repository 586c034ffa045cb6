"""What a running fund holds today, and what it should trade."""

import datetime
import math
from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd
from pydantic import Field

from cppilab.api.arguments import Day, Schedule, checked_prices, checked_rate, sampled
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, STEPS_PER_YEAR, Frequency
from cppilab.core.spec import parse
from cppilab.markets.calendar import trading_days_between, usual_gap
from cppilab.markets.checks import oddities
from cppilab.markets.sampling import cut, rates_on
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import backtest, first_date, history_needed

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
    capital = parse(_Capital, capital, "capital")  # type: ignore[arg-type]
    rules, rate, year = build_strategy(strategy, parameters), checked_rate(rate), STEPS_PER_YEAR[frequency]
    closes = cut(checked_prices(prices), None, when.end)
    steps = sampled(closes, frequency)
    first, _ = first_date(steps, when.start, history_needed(rules, year), frequency)
    launch, latest = steps.index[first].date(), closes.index[-1].date()
    if when.start and trading_days_between(latest, when.start):
        raise InputError(f"start: {when.start} is after the last close, {latest}. Supply newer prices.")
    if (life := when.life(launch)) is None:
        raise InputError("horizon: give the fund's life, as a horizon in years or as a maturity date")
    if unfinished := bool(closes.index[-1] > steps.index[-1]):
        steps = pd.concat([steps, closes.iloc[-1:]])
    result = backtest(steps, rules, rate, launch, None, frequency, life=life)
    history, age = result.history, len(result.history) - 1
    now, today = history.iloc[-1], history.index[-1].date()
    unfinished = unfinished and today == latest
    if age == life and not unfinished:
        raise InputError(
            f"the fund matured on {today}, at {now['value']:.2%} of its capital, so there is nothing to "
            "allocate. Check its start and its horizon or maturity."
        )

    value, exposure = now["value"], now["held" if unfinished else "exposure"]
    change = (exposure - now["held"]) * value
    trade = change / (1 + exposure * math.copysign(rules.trading_cost, change))  # The cost leaves the fund.
    trade = trade if abs(trade) > 1e-12 else 0.0
    held = now["held"] * value
    invested, cash = held + trade, value - held - trade - rules.trading_cost * abs(trade)
    step_rate = (rates_on(rate, history.index[-1:])[0] if isinstance(rate, pd.Series) else rate) / year
    cash *= math.exp(step_rate + (rules.borrowing_spread / year if cash < 0 else 0))
    # Next step's floors are taken before that step's fee, like the holdings that they are compared with.
    bond = now["target_floor"] * math.exp(step_rate)
    if rules.floor_rule == "tipp":
        owed = rules.guarantee * math.exp((rules.fee / year - step_rate) * (life - age) + step_rate)
        bond = max(owed, rules.lock_in * history["value"].max() * math.exp(rules.fee / year))

    def fall(floor: float, next_floor: float) -> float | None:
        if value < floor - 1e-12:
            return 0.0
        safe = rules.allocation == "option" or invested <= 0 or cash >= next_floor - 1e-12
        return None if safe else max(float(1 - (next_floor - cash) / invested), 0.0)

    notes = result.notes + _timing(rules, history, unfinished, STEP_NAME[frequency])
    if (wanted := when.end or datetime.date.today()) - latest > datetime.timedelta(
        usual_gap(closes.index) + 4
    ):
        notes.append(f"The prices stop on {latest}, {(wanted - latest).days} days before {wanted}.")
    return Allocation(
        date=today,
        start=launch,
        steps_left=life - age + unfinished,
        value=float(capital * value),
        floor=float(capital * now["floor"]),
        margin=float(capital * now["margin"]),
        cushion=float(capital * (value - now["floor"])),
        held=float(capital * held),
        trade=float(capital * trade),
        invested=float(capital * invested),
        exposure=float(exposure),
        breach_fall=fall(now["floor"], bond + now["margin"] * math.exp(step_rate)),
        gap_fall=fall(now["target_floor"], bond),
        notes=notes + oddities(closes.loc[history.index[0] :]),
    )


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
        return [f"The next review is in {wait} {step}{'s' * (wait > 1)}."]
    if rules.lag:
        later = f"{rules.lag} {step}{'s' * (rules.lag > 1)}"
        return [f"Today's decision, an exposure of {now['target']:.2%}, is to be traded in {later}."]
    if rules.band and 1e-9 < abs(now["target"] - now["exposure"]) <= rules.band:
        return [f"The target of {now['target']:.2%} is within the band of {rules.band:.2%}."]
    return []
