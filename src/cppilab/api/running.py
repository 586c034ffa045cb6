"""What one running fund and a book of accounts share: the market at the latest close, and checks of positions."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from cppilab.api.arguments import Prices, Schedule, inputs, sampled
from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.markets.calendar import trading_days_between, usual_gap
from cppilab.markets.sampling import cut, last_step_note
from cppilab.strategies import state
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.funding import Funding
from cppilab.studies.today import Today

_LARGEST = 1e18
_Days = Annotated[int, Field(ge=0)] | None


@dataclass(frozen=True)
class Running:
    """The arguments, checked."""

    strategy: Strategy
    today: Today
    funding: Funding
    notes: list[str]
    stale: bool


def running(prices: Prices, preset: str, when: Schedule, max_age: int | None, **keywords: Any) -> Running:
    """The prices are stale if they stop more than `max_age` days before the day that is asked for."""
    for name in keywords.keys() & state.MEANINGS.keys() - Strategy.model_fields.keys() | keywords.keys() & {
        "owed"
    }:
        raise InputError(
            f"{name}: is not a parameter; give it as the fund's `state`, or with --state {name}=…"
        )
    closes, funding, values, notes = inputs(prices, when.frequency, **keywords)
    strategy, closes = build_strategy(preset, values), cut(closes, None, when.end)
    today = Today(closes, sampled(closes, when), when.frequency)
    if not today.unfinished:
        notes += last_step_note(closes, when.frequency)
    wanted, date = when.end or datetime.date.today(), today.date.date()
    allowed: int | None = parse(_Days, max_age, "max_age")  # type: ignore[arg-type]
    if stale := (wanted - date).days > (usual_gap(closes.index) + 4 if allowed is None else allowed):
        notes.append(f"The prices stop on {date}, {(wanted - date).days} days before {wanted}.")
    return Running(strategy, today, funding, strategy.notes() + notes, stale)


def refuse(bad: Any, place: Callable[[int], str], cause: str) -> None:
    """Name the first few rows that are `bad`, and count the rest."""
    if len(rows := np.flatnonzero(bad)):
        more = [f"and {len(rows) - 3:,} more like these"] if len(rows) > 3 else []
        raise InputError("\n".join([*(f"{place(row)}{cause}" for row in rows[:3]), *more]))


def checked_amounts(accounts: pd.DataFrame, strategy: Strategy, place: Callable[[int], str]) -> pd.DataFrame:
    """Refuse what cannot be, and turn what is `owed` into the money paid in that it guarantees."""
    for name, column in accounts.select_dtypes("number").items():
        refuse(column.abs() > _LARGEST, place, f"{name} must be a finite amount, under {_LARGEST:g}")
        if name in ("cashed_out", "exchange"):
            refuse(column.notna() & ~column.isin((0, 1)), place, f"{name} must be 0 or 1")
        elif name != "payment" and not str(name).startswith("order_"):
            refuse(column < 0, place, f"{name} is negative")
    if "payment" in accounts:
        refuse(-accounts["payment"] > accounts["value"], place, "payment withdraws more than the value")
    if "owed" not in accounts:
        return accounts
    paid_in = accounts["owed"] / state.guarantee(strategy)
    return accounts.assign(paid_in=paid_in.fillna(accounts.get("paid_in", np.nan))).drop(columns="owed")


def borrows(strategy: Strategy, value: Any, held: Any) -> Any:
    """Whether positions hold more than they are worth, beyond what fees explain, and may not."""
    return (held > 1.05 * value) & (strategy.max_exposure is not None and strategy.max_exposure <= 1)


def check_starts(starts: pd.DatetimeIndex, found: Running, place: Callable[[int], str]) -> None:
    """Refuse a launch that the prices have not reached, or that the rules need earlier prices for."""
    first, last = (day.date() for day in found.today.closes.index[[0, -1]])
    late = [
        day for day in starts[starts > found.today.date].unique() if trading_days_between(last, day.date())
    ]
    refuse(starts.isin(late), place, f"start is after the last price, of {last}")
    if state.uses_past_prices(found.strategy):
        cause = f"start is before the first price, of {first}, and the strategy needs the prices since"
        refuse(starts < pd.Timestamp(first), place, cause)
