"""Today's orders for a book of accounts that share a strategy."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cppilab.api.arguments import Day, Prices, Schedule
from cppilab.api.running import Running, borrows, check_starts, checked_amounts, refuse, running
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.core.spec import parse
from cppilab.core.text import counted
from cppilab.markets.checks import oddities
from cppilab.markets.curve import Curve
from cppilab.markets.files import accounts as files
from cppilab.markets.spec import ReadOptions
from cppilab.strategies import state
from cppilab.strategies.strategy import Strategy
from cppilab.studies.positions import forecasts, rates_today, review

_POSITION = ("value", "held", "payment")
_SHOWN = ("trade", "value", "floor", "cushion", "held", "invested", "exposure", "breach_fall", "gap_fall")


def read_accounts(path: str | Path, **options: Any) -> pd.DataFrame:
    """A text file or workbook of accounts, for `allocate_accounts`. It takes the options of `read_prices`."""
    return files.read_accounts(path, _is_amount, parse(ReadOptions, options))


def allocate_accounts(
    prices: Prices,
    accounts: pd.DataFrame,
    strategy: str = "standard",
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    start: Day | None = None,
    horizon: float | None = None,
    maturity: Day | None = None,
    on: Day | None = None,
    frequency: Frequency = "weekly",
    max_age: int | None = None,
    **parameters: Any,
) -> pd.DataFrame:
    """Each account's trade and new state, by its name. `attrs` has `date`, `rates`, `stale` and `notes`.

    docs/commands.md describes the columns. `start`, `horizon` and `maturity` serve where an account has none.
    """
    life = {"start": start, "horizon": horizon, "maturity": maturity}
    when = parse(Schedule, {"end": on, "frequency": frequency, **life})
    for name in ("capital", "contribution", "payments"):
        if parameters.get(name) is not None:
            raise InputError(
                f"{name}: with accounts, give each its own `paid_in`, and any `payment` of today"
            )
    found = running(prices, strategy, when, max_age, rate=rate, curve=curve, **parameters)
    rules, today = found.strategy, found.today
    book, place, notes = _book(accounts, rules)
    starts, maturities = _dates(book, "start", when.start), _dates(book, "maturity", when.maturity)
    _check_dates(starts, maturities, when.horizon, found, place)
    lives = today.lives(starts, maturities, when.horizon)
    book = checked_amounts(book, rules, place)
    _check_known(book, rules, lives.age > 0, place)
    if len(rows := np.flatnonzero(borrows(rules, book["value"], book["held"]))):
        others = f" So it is in {counted(len(rows) - 1, 'more account')}." * (len(rows) > 1)
        notes.append(f"{place(rows[0])}held is more than the value, though it may not borrow.{others}")

    forecast, fits = forecasts(rules, today, lives)
    table = review(rules, today, lives, found.funding, forecast, book)
    orders = table[list(_SHOWN)].assign(**{name: table[f"state {name}"] for name in state.relevant(rules)})
    orders.insert(0, "date", today.date)
    orders["status"] = np.select(
        [lives.matured & table["breached"], lives.matured, table["breached"]],
        ["matured short", "matured", "breached"],
        "ok",
    )
    if today.unfinished:
        step = STEP_NAME[frequency]
        notes.append(
            f"The {step} is not over, so only accounts launched today trade. For accounts that are reviewed "
            "every day, set the frequency to daily."
        )
    rates, on_rates = rates_today(rules, today, lives, found.funding)
    notes += [*fits, *on_rates, *found.notes, *oddities(today.closes.iloc[-30:])]
    orders.attrs = {"date": today.date.date(), "rates": rates, "stale": found.stale, "notes": notes}
    return orders


def _is_amount(key: str) -> bool:
    return (
        key in (*_POSITION, *state.STAND_INS.values(), *state.MEANINGS)
        or key.removeprefix("order_").isdecimal()
    )


def _book(accounts: pd.DataFrame, strategy: Strategy) -> tuple[pd.DataFrame, Callable[[int], str], list[str]]:
    """The columns that count, by account; how to name a row; and notes."""
    if not isinstance(accounts, pd.DataFrame):
        raise InputError(
            f"accounts: expected a data frame, as from read_accounts, not {type(accounts).__name__}"
        )
    source = accounts.attrs.get("source", "accounts")
    try:
        frame = accounts.set_axis(files.column_keys(accounts.columns), axis=1)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    if frame.empty:
        raise InputError(f"{source}: there are no accounts")
    if "account" not in frame and "source" in accounts.attrs:
        raise InputError(f"{source}: there is no column `account`, with each one's name or number")
    names = pd.Index(frame.pop("account") if "account" in frame else frame.index, name="account")

    def place(row: int) -> str:
        line = frame.index[row] if "source" in accounts.attrs else f"row {row + 1}"
        return f"{source}: {line}, account {str(names[row])[:60]!r}: "

    refuse(names.isna() | (names == ""), place, "the name is missing")
    refuse(names.duplicated(), place, "the name is used on an earlier row too")
    known = (*_POSITION, *state.accepted(strategy), *files.DATES)
    others = [name for name in frame.columns if name and name not in known]
    for name in set(others) & Strategy.model_fields.keys() - {"margin"}:
        raise InputError(
            f"{source}: column {name}: a parameter holds for all accounts. Split the file by it, or rename the "
            f"column{'. The guaranteed amount is `owed`' if name == 'guarantee' else ''}."
        )
    book: dict[str, Any] = {}
    for name in (name for name in known if name in frame):
        cells = frame[name]
        if name in files.DATES:
            book[name] = (
                pd.to_datetime(cells, format="ISO8601", errors="coerce").dt.tz_localize(None).dt.normalize()
            )
        else:
            book[name] = pd.to_numeric(cells, errors="coerce").astype(np.float64)
        if (unread := book[name].isna() & cells.notna()).any():
            kind = "a date such as 2030-01-31" if name in files.DATES else "an amount"
            refuse(unread, place, f"{name} is not {kind}")
    for name in _POSITION[:2]:
        if name not in book:
            raise InputError(f"{source}: there is no column `{name}`")
    notes = [f"Not used: the columns {', '.join(others)} of {source}."] if others else []
    return pd.DataFrame(book).set_axis(names), place, [*accounts.attrs.get("notes", []), *notes]


def _dates(book: pd.DataFrame, key: str, otherwise: date | None) -> pd.DatetimeIndex:
    dates = pd.DatetimeIndex(book[key] if key in book else np.full(len(book), np.datetime64("NaT", "s")))
    return pd.DatetimeIndex(dates.fillna(pd.Timestamp(otherwise))) if otherwise else dates


def _check_dates(
    starts: pd.DatetimeIndex,
    maturities: pd.DatetimeIndex,
    horizon: float | None,
    found: Running,
    place: Callable[[int], str],
) -> None:
    if state.uses_start(found.strategy):
        refuse(starts.isna(), place, "start is missing, and the strategy counts from it")
    if horizon:
        refuse(
            np.isnat(starts) & np.isnat(maturities), place, "start is missing, and the horizon counts from it"
        )
    elif state.uses_maturity(found.strategy):
        refuse(maturities.isna(), place, "maturity is missing")
    refuse(maturities <= starts, place, "maturity is not after the start")
    check_starts(starts, found, place)


def _check_known(book: pd.DataFrame, strategy: Strategy, old: Any, place: Callable[[int], str]) -> None:
    """An account that is launched today has no state yet."""
    for name in ("value", "held"):
        refuse(book[name].isna(), place, f"{name} is missing")
    for name in state.required(strategy):
        either = [each for each in (name, state.STAND_INS.get(name)) if each in state.accepted(strategy)]
        missing = book.reindex(columns=either).isna().all(axis=1).to_numpy()
        refuse(
            missing & old,
            place,
            f"{' or '.join(map(str, either))} is missing ({name} is {state.meaning(name)})",
        )
