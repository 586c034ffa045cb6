"""How far apart closes are, and which days could have had one."""

from calendar import monthrange
from datetime import date, timedelta
from functools import cache

import numpy as np
import pandas as pd

from cppilab.core.arrays import Integers

_SPACINGS = {"daily": 4, "weekly": 10, "fortnightly": 20, "monthly": 45, "quarterly": 135}
_EPOCH = date(1970, 1, 1)
_AROUND_EASTER = (-3, -2, 1, 39, 40, 50, 60)
"""Maundy Thursday to Corpus Christi."""


def day_numbers(dates: pd.Index) -> Integers:
    """Days since 1970-01-01."""
    return dates.to_numpy().astype("datetime64[D]").astype(np.int64)


def usual_gap(dates: pd.Index) -> int:
    """The median number of days between dates, or 1 where there is only one date."""
    gaps = np.sort(np.diff(day_numbers(dates)))
    return int(gaps[(len(gaps) - 1) // 2]) if len(gaps) else 1


def spacing(dates: pd.Index) -> str:
    """The usual gap as a word: daily, weekly, fortnightly, monthly, quarterly or yearly."""
    gap = usual_gap(dates)
    return next((name for name, longest in _SPACINGS.items() if gap <= longest), "yearly")


def trading_days_between(after: date, before: date) -> int:
    """Weekdays strictly between two dates, less New Year's Day, Good Friday and Christmas Day."""
    first = after + timedelta(days=1)
    if first >= before:
        return 0
    holidays = [day for year in range(first.year, before.year + 1) for day in _general_holidays(year)]
    return int(np.busday_count(first, before, holidays=holidays))


def is_usual_holiday(day: date) -> bool:
    """Whether a day is a weekend, or one on which several of the large exchanges shut."""
    month, weekday = day.month, day.weekday()
    moved = weekday == 4 and (month, day.day) in ((6, 18), (7, 3))
    fixed = (month, day.day) in (
        (1, 1),
        (1, 2),
        (5, 1),
        (6, 19),
        (7, 4),
        (12, 24),
        (12, 25),
        (12, 26),
        (12, 31),
    )
    last_monday = weekday == 0 and month in (5, 8) and day.day > 24
    return weekday > 4 or moved or fixed or last_monday or (day - _easter(day.year)).days in (-2, 1)


def expects_close(dates: pd.DatetimeIndex, day: date) -> bool | None:
    """Whether a market with these daily closes trades on a later day, by its own habits.

    None for a usual holiday that the history is too short to have met.
    """
    recent = dates[dates > dates[-1] - pd.Timedelta(weeks=13)].day_of_week
    seen = np.bincount(recent, minlength=7)
    trades = seen > seen.max() / 4 if seen.max() > 1 else np.arange(7) < 5
    if not trades[day.weekday()] or (day in _general_holidays(day.year) and not trades[5:].any()):
        return False
    held, first = set(day_numbers(dates).tolist()), dates[0].date()
    is_holiday, verdict = is_usual_holiday(day) and day.weekday() < 5, None
    for earlier in _anniversaries(day, max(first.year, day.year - 25)):
        # That 1 April was shut in the years when it was Good Friday says nothing of the others.
        telling = (each for each in earlier if each >= first and (is_holiday or not _is_shut_anyway(each)))
        met = [(each - _EPOCH).days in held for each in telling if trades[each.weekday()]][:3]
        if met and not any(met) and (len(met) > 1 or is_holiday):
            return False
        verdict = verdict or (True if met and all(map(is_usual_holiday, earlier)) else None)
    return verdict if is_holiday and not trades[5:].any() else True


def _is_shut_anyway(day: date) -> bool:
    return day.weekday() < 5 and is_usual_holiday(day)


def _anniversaries(day: date, since: int) -> list[list[date]]:
    """The same day in earlier years, latest first, under each of the rules by which holidays recur."""
    years = range(day.year - 1, since - 1, -1)
    fixed = [day.replace(year=year) for year in years if (day.month, day.day) != (2, 29)]
    months = [(year, *monthrange(year, day.month)) for year in years]
    alike = [
        [date(year, day.month, each) for each in range((day.weekday() - first) % 7 + 1, length + 1, 7)]
        for year, first, length in months
    ]
    rules = [fixed, [each for each in fixed if each.weekday() == day.weekday()]]
    if (day + timedelta(days=7)).month != day.month:
        rules.append([days[-1] for days in alike])
    if day.day <= 28:
        rules.append([days[(day.day - 1) // 7] for days in alike])
    if (offset := day - _easter(day.year)).days in _AROUND_EASTER:
        rules.append([_easter(year) + offset for year in years])
    return rules


def _general_holidays(year: int) -> list[date]:
    return [date(year, 1, 1), _easter(year) - timedelta(days=2), date(year, 12, 25)]


@cache
def _easter(year: int) -> date:
    return (pd.Timestamp(year, 1, 1) + pd.offsets.Easter()).date()
