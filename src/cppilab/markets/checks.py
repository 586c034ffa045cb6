"""What is refused, and what is warned of, in any series of closes."""

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.calendar import day_numbers, spacing, usual_gap

_COMPOUND = "Supply price levels: compound the returns from 100."
_SPLITS = np.array([1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000])
_STALE_CLOSES = 5
_SHOWN = 3
_FEWEST_RETURNS = 20


def returns_advice() -> str:
    """What to do about returns that were given as prices."""
    return (
        f"Name a column of prices with {option('column', 'NAME')}, or say that these are returns with "
        f"{option('returns', 'UNIT')}, where the unit is percent, plain or gross."
    )


def checked_closes(series: pd.Series, name: str = "prices", advice: str = _COMPOUND) -> pd.Series:
    """Positive closes named "close", on ascending dates with no time or zone, or an `InputError`."""
    if not isinstance(series, pd.Series):
        raise InputError(
            f"{name}: expected a pandas Series of closes indexed by date, not a {type(series).__name__}. "
            'From a data frame, pass one column, such as frame["Close"].'
        )
    closes = by_date(series, name).rename("close")
    values = closes.to_numpy()
    if _look_like_returns(closes):
        raise InputError(f"{name}: the values look like returns, not prices. {advice}")
    if (values <= 0).any():
        at = int((values <= 0).argmax())
        raise InputError(
            f"{name}: prices must be positive, but the close of {closes.index[at]:%Y-%m-%d} is "
            f"{values[at]:g} ({(values <= 0).sum()} in all). Correct or remove them."
        )
    return closes


def by_date(series: pd.Series, name: str) -> pd.Series:
    """One finite number for each local date, in ascending order."""
    if series.empty:
        raise InputError(f"{name}: there are no values.")
    dates = local_dates(series.index, name)
    try:
        if series.dtype.kind in "bMmc":
            raise TypeError(f"they are of type {series.dtype}")
        values = series.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: the values must be numbers ({error}).") from None
    if (bad := ~np.isfinite(values)).any():
        raise InputError(
            f"{name}: the value of {dates[bad][0]:%Y-%m-%d} is missing or infinite ({bad.sum()} in all). "
            "Correct or remove them; for a Series, dropna() removes missing values."
        )
    order = np.argsort(dates, kind="stable")
    dates, values = dates[order], values[order]
    repeated = dates.duplicated()
    if (conflicts := np.flatnonzero(repeated[1:] & (values[1:] != values[:-1]))).size:
        at = conflicts[0]
        raise InputError(
            f"{name}: duplicate date {dates[at]:%Y-%m-%d} has conflicting values, {values[at]:.10g} and "
            f"{values[at + 1]:.10g}. Keep one row for each date; of intraday prices, keep each day's last."
        )
    return pd.Series(values[~repeated], index=dates[~repeated])


def oddities(closes: pd.Series) -> list[str]:
    """Warnings of long gaps, stale runs, jumps that look like a split, and dates that may be too early."""
    days = closes.index.to_numpy().astype("datetime64[D]")
    values = closes.to_numpy()
    gaps = np.diff(day_numbers(closes.index))
    long_gaps = [
        f"A gap of {gaps[at]} days with no price, from {days[at]} to {days[at + 1]}."
        for at in np.flatnonzero(gaps > max(10, 1.8 * usual_gap(closes.index)))
    ]
    edges = np.flatnonzero(np.diff(values, prepend=np.nan, append=np.nan) != 0)
    stale_runs = [
        f"The price is stale: {values[edges[run]]:g} for {edges[run + 1] - edges[run]} closes in a row, "
        f"from {days[edges[run]]} to {days[edges[run + 1] - 1]}."
        for run in np.flatnonzero(np.diff(edges) >= _STALE_CLOSES)
    ]
    ratios = values[1:] / values[:-1]
    sizes = np.maximum(ratios, 1 / ratios)
    jumps = []
    for at in np.flatnonzero(sizes > (1.4 if spacing(closes.index) in ("daily", "weekly") else 1.8)):
        factor = _SPLITS[np.abs(sizes[at] / _SPLITS - 1).argmin()]
        like = f"a split or a change of unit by {factor:g}" if abs(sizes[at] / factor - 1) < 0.08 else None
        jumps.append(
            f"A jump of {ratios[at] - 1:+.0%} on {days[at + 1]} looks like {like or 'a split or an error'}. "
            "Check that the prices are adjusted."
        )
    found = _first(long_gaps, "gaps") + _first(stale_runs, "stale runs") + _first(jumps, "jumps")
    return found + _early_stamps(pd.DatetimeIndex(closes.index))


def _early_stamps(dates: pd.DatetimeIndex) -> list[str]:
    found = spacing(dates)
    at_start = {"weekly": dates.day_of_week.isin((6, 0)), "monthly": dates.day <= 3}.get(found)
    if at_start is None or at_start.mean() < 0.8:
        return []
    return [
        f"The {found} prices are dated at the start of their period. Some vendors put the period's last "
        "close there; each is taken here as the close of the date that it bears."
    ]


def _first(sentences: list[str], kind: str) -> list[str]:
    if len(sentences) <= _SHOWN + 1:
        return sentences
    return [*sentences[:_SHOWN], f"There are {len(sentences) - _SHOWN} more such {kind}."]


def local_dates(index: pd.Index, name: str) -> pd.DatetimeIndex:
    """An index as plain dates, each in its own time zone."""
    try:
        if isinstance(index, pd.PeriodIndex):
            index = index.to_timestamp(how="end")
        elif index.inferred_type == "string":
            index = pd.DatetimeIndex([pd.Timestamp.fromisoformat(text).date() for text in index])
        elif not isinstance(index, pd.DatetimeIndex):
            if index.inferred_type not in ("date", "datetime"):
                raise TypeError(f"it holds {index.inferred_type} values")
            index = pd.DatetimeIndex([pd.Timestamp(stamp).tz_localize(None) for stamp in index])
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: the index must hold dates ({error}).") from None
    stamps = pd.DatetimeIndex(index).tz_localize(None)
    if stamps.hasnans:
        raise InputError(f"{name}: a date is missing from the index.")
    if str(pd.DatetimeIndex(index).tz) == "UTC" and are_foreign_midnights(stamps):
        raise InputError(f"{name}: {foreign_midnights(stamps)} Convert them with tz_convert().")
    return pd.DatetimeIndex(stamps.normalize().as_unit("us").to_numpy(), name="date")


def _look_like_returns(closes: pd.Series) -> bool:
    values = closes.to_numpy()
    if (values < 0).sum() >= max(2, 0.15 * len(values)) and (values > 0).any():
        return bool(abs(values.mean()) < values.std())
    # A short history of prices can be as forgetful by chance, so it takes more to refuse it.
    return values.std() >= 0.002 and forgetfulness(values) > max(1.3, 26 / len(values))


def forgetfulness(values: Floats) -> float:
    """For values that scatter around 1: about 2 if they are gross returns, and near 0 if they are prices.

    It is von Neumann's ratio. Other values give 0, as do short histories that start at exactly 1.
    """
    is_rebased = values[0] == 1 and len(values) < 40
    if (
        len(values) < 3
        or is_rebased
        or not values.std()
        or abs(values.mean() - 1) > np.clip(values.std(), 0.03, 0.15)
    ):
        return 0.0
    return float(np.diff(values).var() / values.var())


def are_foreign_midnights(stamps: pd.DatetimeIndex, earliest: int = 13) -> bool:
    """Whether stamps late in the day run from Sunday to Thursday, as eastern midnights do in UTC."""
    weekdays = stamps.day_of_week
    if (weekdays == 6).sum() < 2 or not (weekdays == 0).any() or (weekdays == 4).any():
        return False
    return bool(((stamps.hour >= earliest) & (stamps.minute % 30 == 0) & (stamps.second == 0)).all())


def foreign_midnights(stamps: pd.DatetimeIndex) -> str:
    """The sentence that tells of them."""
    return (
        f"the stamps, such as {stamps[0]}, run from Sunday to Thursday, so they seem to be the midnights of "
        "another time zone."
    )


def check_length(sample: pd.Series, frequency: str, name: str) -> None:
    """Refuse a sample of closes that is too short to simulate from."""
    if len(sample) <= _FEWEST_RETURNS:
        raise InputError(
            f"{name}: too short a history: a simulation needs {_FEWEST_RETURNS} {frequency} returns, and the "
            f"period has {max(len(sample) - 1, 0)}. Give an earlier start or more prices."
        )
