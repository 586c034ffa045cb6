"""What a running fund holds today, and what it should trade."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from pydantic import FiniteFloat

from cppilab.api.arguments import Day, Prices, Schedule
from cppilab.api.running import Running, borrows, check_starts, checked_amounts, running
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.core.spec import parse
from cppilab.core.text import counted
from cppilab.forecasts.forecast import Forecast
from cppilab.markets.calendar import trading_days_between
from cppilab.markets.checks import oddities
from cppilab.markets.curve import Curve
from cppilab.strategies.state import STAND_INS, accepted, relevant, required, uses_maturity, uses_start
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import first_date
from cppilab.studies.positions import forecasts, rates_today, replayed, review
from cppilab.studies.today import Lives

_AS_FOUND = ("value", "floor", "margin", "cushion", "held", "trade", "invested", "exposure", "owed")
_MOST_GROWTH = 20
"""A value of more than this over what a capital of 1 has paid in is taken to be in other units."""


@dataclass(frozen=True)
class Allocation:
    """A fund at its latest close. Amounts are in the units of the capital; shares are plain numbers."""

    date: datetime.date
    start: datetime.date | None
    steps_left: int | None
    """None for a fund with no maturity."""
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
    owed: float = 0.0
    """What is promised, at maturity or at all times."""
    state: dict[str, float] = field(default_factory=dict)
    """What the rules carry to the next review."""
    breached: bool = False
    """Whether the value is under the floor without the margin."""
    stale: bool = False
    rates: str = ""
    """The rates that were used, in words."""


def allocate(
    prices: Prices,
    strategy: str = "standard",
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    start: Day | None = None,
    horizon: float | None = None,
    maturity: Day | None = None,
    on: Day | None = None,
    capital: float | None = None,
    value: float | None = None,
    held: float | None = None,
    state: Mapping[str, float] | None = None,
    frequency: Frequency = "weekly",
    max_age: int | None = None,
    **parameters: Any,
) -> Allocation:
    """Review a fund at the last close on or before `on`. Give its life as a `horizon` or a `maturity` date.

    `value`, `held` and `state` are its actual position in money, after today's payments. What is not given is
    that of a fund that has followed its rules since it was launched on `start` with `capital`, by default 1.
    Inside an unfinished week or month the fund is valued at the latest close, and makes no trade.
    """
    life = {"horizon": horizon, "maturity": maturity}
    when = parse(Schedule, {"start": start, "end": on, "frequency": frequency, **life})
    money = {} if capital is None else {"capital": capital}
    found = running(prices, strategy, when, max_age, rate=rate, curve=curve, **money, **parameters)
    rules, today = found.strategy, found.today
    given = _given(rules, value, held, state or {})
    lives, notes = _life(found, when, replays=value is None)
    forecast, fits = forecasts(rules, today, lives)
    position, assumed = _completed(found, when, lives, forecast, given, capital)
    now = review(rules, today, lives, found.funding, forecast, pd.DataFrame([position])).iloc[0]

    rates, on_rates = rates_today(rules, today, lives, found.funding)
    notes = _timing(found, now, int(lives.age[0])) + assumed + notes + fits + on_rates + found.notes
    launch = lives.launch_dates[0]
    return Allocation(
        date=today.date.date(),
        start=launch.date() if when.start else None,
        steps_left=int(lives.steps_left[0]) if when.horizon or when.maturity else None,
        **{name: float(now[name]) for name in _AS_FOUND},
        breach_fall=None if math.isnan(now["breach_fall"]) else float(now["breach_fall"]),
        gap_fall=None if math.isnan(now["gap_fall"]) else float(now["gap_fall"]),
        notes=notes + oddities(today.closes.loc[launch:]),
        state={name: float(now[f"state {name}"]) for name in relevant(rules)},
        breached=bool(now["breached"]),
        stale=found.stale,
        rates=rates,
    )


def _given(rules: Strategy, value: float | None, held: float | None, state: Any) -> dict[str, float]:
    if (value is None) != (held is None):
        raise InputError("value, held: give both the fund's value and the amount that it holds in the asset")
    given = parse(dict[str, FiniteFloat], state, "state")
    for name in given.keys() - set(accepted(rules)):
        raise InputError(
            f"state: {name!r} has no effect; this strategy reads {', '.join(accepted(rules)) or 'none'}"
        )
    if value is not None:
        given |= parse(dict[str, FiniteFloat], {"value": value, "held": held})
    checked = checked_amounts(pd.DataFrame([given], dtype=float), rules, lambda _: "")
    return {str(name): float(amount) for name, amount in checked.iloc[0].items()}


def _life(found: Running, when: Schedule, replays: bool) -> tuple[Lives, list[str]]:
    today, start, notes = found.today, when.start, list[str]()
    if not when.horizon and not when.maturity and uses_maturity(found.strategy):
        raise InputError("horizon: give the fund's life, as a horizon in years or as a maturity date")
    if start is None and (replays or when.horizon or uses_start(found.strategy)):
        raise InputError("start: give the day on which the fund was launched")
    if start and replays:
        start = today.closes.index[first_date(today.closes, start, 0, "daily")[0]].date()
    starts = pd.DatetimeIndex([start])
    check_starts(starts, found, lambda _: "")
    lives = today.lives(starts, pd.DatetimeIndex([when.maturity]), when.horizon)
    launch, step = lives.launch_dates[0].date(), STEP_NAME[today.frequency]
    if start and lives.due[0] <= lives.launched[0]:
        raise InputError(
            f"{'horizon' if when.horizon else 'maturity'}: leaves no whole {step} after the start, {launch}"
        )
    if lives.matured[0]:
        rows = today.steps.index[today.timeline.ticks <= lives.due[0]]
        raise InputError(
            f"the fund matured{f' on {rows[-1]:%Y-%m-%d}' if len(rows) else ''}, so there is nothing to allocate. "
            "Check its start and its horizon or maturity."
        )
    if when.start and (launch > when.start or trading_days_between(launch, when.start)):
        notes.append(f"The fund is taken to start on {launch}, since there is no close on {when.start}.")
    return lives, notes


def _completed(
    found: Running,
    when: Schedule,
    lives: Lives,
    forecast: Forecast,
    given: dict[str, float],
    capital: float | None,
) -> tuple[dict[str, float], list[str]]:
    """The whole position, and notes on what was not given."""
    rules, notes = found.strategy, list[str]()
    saves = bool(rules.contribution) or found.funding.payments is not None
    first = float(capital or (not saves and given.get("paid_in")) or 1)
    position = {"paid_in": first} if "paid_in" in required(rules) and not saves else {}
    known = position | given
    missing = [name for name in required(rules) if name not in known and STAND_INS.get(name) not in known]
    if "value" not in given or missing:
        if not when.start or lives.launch_dates[0] < found.today.closes.index[0]:
            raise InputError(
                f"state: give the fund's {', '.join(missing)} (--state {missing[0]}=…), "
                "or its start and the prices since"
            )
        position, notes = replayed(rules, found.today, lives, found.funding, forecast, first)
    if "value" not in given:
        return position | given, notes
    usual = max(position.get(name, first) for name in ("value", "paid_in"))
    if (
        capital is None
        and (missing or position.keys() - given.keys())
        and given["value"] > _MOST_GROWTH * usual
    ):
        instead = ", or what it owes (--state owed=…)" * (
            "owed" in accepted(rules) and "paid_in" not in given
        )
        raise InputError(f"capital: give the fund's first capital, in the same money as its value{instead}")
    if capital is None and "paid_in" in position.keys() - given.keys():
        notes.append("No capital was given, so the fund is taken to have started with 1.")
    if not rules.rule("allocation").trades:
        notes.append(
            "The fund holds options, so its exposure is their delta, and not the amount given as held."
        )
    elif borrows(rules, given["value"], given["held"]):
        notes.append("More is held than the fund is worth, though it may not borrow. Check the two amounts.")
    if "reserve" not in missing:  # It follows from the money that was really paid in.
        position.pop("reserve", None)
    if missing:
        assumed = ", ".join(f"{name} {position[name]:,.10g}" for name in missing)
        notes.append(f"Taken from a fund that followed its rules exactly, as no state gives it: {assumed}.")
    if saves and "paid_in" in given:
        notes.append("The value and the state are taken to include any payment of today.")
    return position | given, notes


def _timing(found: Running, now: pd.Series, age: int) -> list[str]:
    """Why today's trade is not simply the move to the rules' target."""
    rules, step = found.strategy, STEP_NAME[found.today.frequency]
    if age and found.today.unfinished:
        return [
            f"The {step} is not over, so no trade is due. Interest is counted to its end. Were it to end at "
            f"this price, the exposure would be set to {now['wanted']:.2%}."
        ]
    if age == 0 or rules.allocation in ("option", "buy_and_hold"):
        return []
    if wait := -age % rules.rebalance_every:
        return [f"The next review is in {counted(wait, step)}."]
    if now.get("state cashed_out"):
        return ["The fund has left the market for good."]
    if rules.lag:
        return [
            f"Today's decision, an exposure of {now['target']:.2%}, is to be traded in {counted(rules.lag, step)}."
        ]
    if not now["trade"] and abs(now["target"] - now["exposure"]) > 1e-9:
        band = (
            f"of {rules.band:.2%}"
            if abs(now["target"] - now["exposure"]) <= rules.band
            else "on the multiple"
        )
        return [f"The target of {now['target']:.2%} is within the band {band}."]
    return []
