"""How far apart closes are, and which days could have had one."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from cppilab.core.arrays import Integers

_SPACINGS = {"daily": 4, "weekly": 10, "fortnightly": 20, "monthly": 45, "quarterly": 135}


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
    holidays = []
    for year in range(first.year, before.year + 1):
        easter = (pd.Timestamp(year, 1, 1) + pd.offsets.Easter()).date()
        holidays += [date(year, 1, 1), easter - timedelta(days=2), date(year, 12, 25)]
    return int(np.busday_count(first, before, holidays=holidays))
