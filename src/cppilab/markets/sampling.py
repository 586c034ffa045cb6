"""From closes to the steps of a study."""

from datetime import date, timedelta
from functools import lru_cache

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats, Integers
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.markets.calendar import day_numbers, expects_close, spacing, usual_gap

_FINE_ENOUGH = {
    "daily": ("daily",),
    "weekly": ("daily", "weekly"),
    "monthly": ("daily", "weekly", "fortnightly", "monthly"),
}
_SATURDAY = 2
"""The day number of a Saturday: weeks run from Saturday to Friday."""
_STALE_RATE_DAYS = 45


def sample_closes(closes: pd.Series, frequency: Frequency) -> pd.Series:
    """Keep the last close of each day, week (up to Friday) or month, under its own date.

    An unfinished last week or month is dropped, and one with no close at all is not filled in.
    """
    if closes.empty:
        return closes
    dates = pd.DatetimeIndex(closes.index)
    require_spacing(dates, frequency)
    if frequency == "daily":
        return closes
    steps = step_numbers(dates, frequency)
    return closes[np.append(np.diff(steps) > 0, not _days_to_come(dates, frequency)[0])]


def require_spacing(dates: pd.Index, frequency: Frequency) -> None:
    """Refuse closes that lie further apart than the steps of a study."""
    found = spacing(dates)
    if len(dates) > 2 and found not in _FINE_ENOUGH[frequency]:
        usable = [name for name, fine in _FINE_ENOUGH.items() if found in fine]
        other = f", or use --frequency {usable[0]} (`frequency` in the configuration)" if usable else ""
        raise InputError(
            f"the prices are {found}, too far apart for a {frequency} study. "
            f"Supply {' or '.join(_FINE_ENOUGH[frequency][:2])} closes{other}."
        )


def step_numbers(dates: pd.Index, frequency: Frequency) -> Integers:
    """Number the day, week or month in which each date falls."""
    if frequency == "monthly":
        return dates.to_numpy().astype("datetime64[M]").astype(np.int64)
    return (day_numbers(dates) - _SATURDAY) // 7 if frequency == "weekly" else day_numbers(dates)


def cut(sampled: pd.Series, start: date | None, end: date | None) -> pd.Series:
    """From the last close on or before `start` (or the first there is) to the last on or before `end`."""
    days = sampled.index.to_numpy().astype("datetime64[D]")
    first = 0 if start is None else int(np.searchsorted(days, np.datetime64(start, "D"), "right")) - 1
    stop = len(days) if end is None else int(np.searchsorted(days, np.datetime64(end, "D"), "right"))
    return sampled.iloc[max(first, 0) : stop]


def rates_on(rates: pd.Series, dates: pd.Index) -> Floats:
    """The last rate known on each date. A later rate is never used, nor one that is long out of date."""
    return rates.to_numpy(dtype=np.float64)[last_known(rates.index, dates, "rate")]


def last_known(known: pd.Index, dates: pd.Index, noun: str) -> Integers:
    """For each date, the position of the last rate or curve known on it. A stale one is refused."""
    days, wanted = day_numbers(known), day_numbers(dates)
    positions = np.searchsorted(days, wanted, "right") - 1
    if (positions < 0).any():
        raise InputError(
            f"the {noun}s start on {known[0]:%Y-%m-%d}, but one is needed for {dates.min():%Y-%m-%d}. "
            f"Supply earlier {noun}s, start later, or use a constant rate."
        )
    ages = wanted - days[positions]
    stale = ages > _STALE_RATE_DAYS
    if stale.any():
        stale &= ages > 2 * usual_gap(known)
        # A list of a central bank's decisions has long gaps by nature: there a rate holds until the next.
        if noun == "rate" and spacing(known) != "daily":
            stale &= positions == len(known) - 1
    if stale.any():
        at = int(stale.argmax())
        raise InputError(
            f"the last {noun} known on {dates[at]:%Y-%m-%d} is that of {known[positions[at]]:%Y-%m-%d}, "
            f"{ages[at]} days earlier. Supply the missing {noun}s, end sooner, or use a constant rate."
        )
    return positions


def last_step_note(closes: pd.Series, frequency: Frequency, end: date | None = None) -> list[str]:
    """A sentence if `sample_closes` dropped the last week or month, or had to guess that it is over.

    There is none if the period ends before that step could matter.
    """
    if frequency == "daily" or closes.empty or (end and end < closes.index[-1].date()):
        return []
    last, step = f"{closes.index[-1]:%Y-%m-%d}", STEP_NAME[frequency]
    missing, guessed = _days_to_come(pd.DatetimeIndex(closes.index), frequency)
    if missing and not (end and end < missing[-1]):
        kept = sample_closes(closes, frequency).index
        ends = f"The sample ends on {kept[-1]:%Y-%m-%d}" if len(kept) else "The sample is empty"
        return [f"{ends}: the prices stop on {last}, in an unfinished {step}."]
    if guessed and not missing:
        return [
            f"The prices stop on {last}. That {step} counts as finished, since {guessed[0]} is often a holiday."
        ]
    return []


def _days_to_come(dates: pd.DatetimeIndex, frequency: Frequency) -> tuple[list[date], list[date]]:
    """The days of the last week or month that should still bring a close, and those that may be holidays."""
    return _days_after(day_numbers(dates).tobytes(), frequency)


@lru_cache(maxsize=8)
def _days_after(numbers: bytes, frequency: Frequency) -> tuple[list[date], list[date]]:
    """One call asks several times, and a loop of backtests many more."""
    dates = pd.DatetimeIndex(np.frombuffer(numbers, "datetime64[D]"))
    last, found = dates[-1].date(), spacing(dates)
    if frequency == "weekly":
        places = (day_numbers(dates) - _SATURDAY) % 7
        following = last + timedelta(days=7 - int(places[-1]))
        on_its_usual_day = found == "weekly" and places[-1] >= np.median(places) - (np.median(places) < 6)
    else:
        following = (last.replace(day=1) + timedelta(days=31)).replace(day=1)
        if found == "monthly":
            on_its_usual_day = last.day >= np.median(dates.day) - 3
        else:
            on_its_usual_day = found != "daily" and (following - last).days <= usual_gap(dates)
    days = [] if on_its_usual_day else [last + timedelta(days=n) for n in range(1, (following - last).days)]
    habits = dates if found == "daily" else dates[-1:]
    expected = {day: expects_close(habits, day) for day in days}
    return [day for day in days if expected[day]], [day for day in days if expected[day] is None]
