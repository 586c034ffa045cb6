"""Yield curves: continuously compounded zero rates in plain units, by date and by maturity in years."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cppilab.core.arrays import Floats, Integers
from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.checks import local_dates
from cppilab.markets.sampling import last_known

Curve = pd.DataFrame | Mapping[Any, Any]
"""A frame from `read_curve`, or one curve typed in, such as {1: "2.1%", 5: 0.026}."""

ALWAYS = pd.Timestamp("1700-01-01")
"""The date of a typed-in curve, which holds on every later date."""
_LONGEST = 100
_PER_YEAR = {"d": 365.25, "w": 365.25 / 7, "m": 12.0, "y": 1.0}
_TENOR = re.compile(
    r"(\d+(?:\.\d+)?)[ _-]*(?:(d)(?:ays?)?|(w)(?:k|eeks?)?|(m)(?:o|th|onths?)?|y(?:r|ear)?s?)?"
)


def checked_curve(curve: Curve, name: str = "curve") -> pd.DataFrame:
    """Ascending dates by ascending maturities, with NaN where a rate is not quoted.

    Errors name `attrs["source"]`, if that is set.
    """
    if isinstance(curve, Mapping):
        rates = [_typed_rate(rate, f"{name}: {key}") for key, rate in curve.items()]
        curve = pd.DataFrame([rates], index=[ALWAYS], columns=list(curve))
    if not isinstance(curve, pd.DataFrame):
        raise InputError(
            f"{name}: expected a data frame from read_curve, or rates by maturity such as "
            f"{{1: 0.021, 5: 0.026}}, not a {type(curve).__name__}."
        )
    name = str(curve.attrs.get("source", name))
    try:
        values = curve.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: the rates must be numbers ({error}).") from None
    quoted = ~np.isnan(values)
    if not quoted.any():
        raise InputError(f"{name}: there are no rates.")
    if (largest := np.abs(values[quoted]).max()) > 1:
        raise InputError(f"{name}: the rates reach {largest:g}; write 3% a year as 0.03 or 3%.")
    years = pd.Index([maturity_years(label, name) for label in curve.columns], name="maturity")
    if years.has_duplicates:
        raise InputError(
            f"{name}: the maturity of {counted(years[years.duplicated()][0], 'year')} is repeated."
        )
    frame = pd.DataFrame(values, local_dates(curve.index, name), years)
    frame = frame.loc[quoted.any(axis=1), quoted.any(axis=0)].sort_index(kind="stable").sort_index(axis=1)
    if frame.index.has_duplicates:
        days = frame.groupby(level=0)
        if (conflicts := (days.nunique() > 1).any(axis=1)).any():
            raise InputError(f"{name}: {conflicts.idxmax():%Y-%m-%d} has two different curves. Keep one.")
        frame = days.first()
    frame.attrs = {**curve.attrs, "source": name}
    return frame


def maturity_years(label: object, name: str = "curve") -> float:
    """A maturity in years, from a number or from text such as "6M" or "10 Yr"."""
    match = _TENOR.fullmatch(str(label).strip().lower())
    years = float(match[1]) / _PER_YEAR[match[2] or match[3] or match[4] or "y"] if match else np.nan
    if not 0 <= years <= _LONGEST:
        raise InputError(
            f"{name}: {label!r} is not a maturity. Give years, up to {_LONGEST}, such as 0.5 or 10."
        )
    return years


def is_typed_in(curve: pd.DataFrame) -> bool:
    """Whether a checked curve has no dates of its own."""
    return bool(curve.index[-1] == ALWAYS)


def zero_rates(curve: pd.DataFrame, dates: pd.Index, maturities: ArrayLike) -> Floats:
    """The rates of the last checked curve known on each of n dates, at maturities of shape (n,) or (n, k).

    They are linear between the maturities quoted on that curve, and flat beyond them.
    """
    used, rows = np.unique(_rows(curve, dates), return_inverse=True)
    grid = curve.columns.to_numpy(dtype=np.float64)
    filled = interpolated(curve.to_numpy()[used], grid)
    wanted = np.asarray(maturities, dtype=np.float64)
    place = np.interp(wanted, grid, np.arange(len(grid)))
    below = place.astype(np.int64)
    rows = rows.reshape(-1, *[1] * (wanted.ndim - 1))
    low, high = filled[rows, below], filled[rows, np.minimum(below + 1, len(grid) - 1)]
    rates: Floats = low + (place - below) * (high - low)
    return rates


def curve_notes(curve: pd.DataFrame, dates: pd.Index, longest_maturity: float) -> list[str]:
    """What the reader of a result should know of the curve, for a fund launched on the first of `dates`."""
    rows = _rows(curve, dates)
    grid = curve.columns.to_numpy(dtype=np.float64)
    quoted = ~np.isnan(curve.to_numpy()[rows])
    left = longest_maturity - np.asarray((dates - dates[0]).days) / 365.25
    longest = np.where(quoted, grid, 0).max(axis=1)
    notes = []
    if is_typed_in(curve) and len(dates) > 1:
        notes.append("The curve was typed in, so it is the same on every date.")
    is_flat = is_typed_in(curve) and len(grid) == 1
    if (beyond := left > longest + 0.05).any() and not is_flat:
        at = int(beyond.argmax())
        notes.append(
            f"On {dates[at]:%Y-%m-%d} the curve stops at {counted(round(float(longest[at]), 2), 'year')}, short "
            f"of the {left[at]:.3g} that the fund has left. It is taken as flat beyond its end."
        )
    if (shortest := np.where(quoted, grid, np.inf).min(axis=1).max()) > 1 and not is_flat:
        notes.append(f"The curve has no rate under {shortest:.3g} years, so it is taken as flat below that.")
    return notes


def interpolated(values: Floats, grid: Floats) -> Floats:
    """Rows of rates at the maturities of `grid`, with each NaN filled in from the rest of its own row."""
    filled = values.copy()
    gaps = np.isnan(values)
    if gaps.any():
        places, last = np.arange(len(grid)), len(grid) - 1
        before = np.maximum.accumulate(np.where(gaps, -1, places), axis=1)
        after = np.minimum.accumulate(np.where(gaps, last + 1, places)[:, ::-1], axis=1)[:, ::-1]
        row, column = np.nonzero(gaps)
        low, high = before[gaps], after[gaps]
        low, high = np.where(low < 0, high, low), np.where(high > last, low, high)
        share = (grid[column] - grid[low]) / np.where(high > low, grid[high] - grid[low], np.inf)
        filled[gaps] = values[row, low] + share * (values[row, high] - values[row, low])
    return filled


def _rows(curve: pd.DataFrame, dates: pd.Index) -> Integers:
    if is_typed_in(curve):
        return np.zeros(len(dates), dtype=np.int64)
    try:
        return last_known(curve.index, dates, "curve")
    except InputError as error:
        raise InputError(f"{curve.attrs.get('source', 'curve')}: {error}") from None


def _typed_rate(rate: object, name: str) -> float:
    text = str(rate).strip()
    try:
        value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        value = np.nan
    if not np.isfinite(value):
        raise InputError(f"{name}: {rate!r} is not a rate; write 3% a year as 0.03 or 3%.")
    return value
