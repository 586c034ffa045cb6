"""A column of returns, compounded into prices."""

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.checks import by_date
from cppilab.markets.files.series import Reading
from cppilab.markets.spec import ReturnUnit

_UNITS = {
    "percent": "in per cent",
    "plain": "in plain units",
    "gross": "plus 1",
    "log": "as logarithms",
    "log_percent": "as logarithms in per cent",
}
_MISSING = (-99.99, -999, -9999)
"""What Fama and French's files, and others, write for a missing return."""


def compounded(reading: Reading, unit: ReturnUnit, name: str) -> tuple[pd.Series, list[str], list[str]]:
    """Levels that stand at 100 before the first return, with notes and warnings."""
    if reading.per_cent and not unit.endswith("percent"):
        raise InputError(f"{name}: the returns carry per cent signs. Set {option('returns', 'percent')}.")
    values = by_date(reading.series, name)
    known = np.flatnonzero(~values.isin(_MISSING))
    if not len(known):
        raise InputError(f"{name}: every return is marked as missing.")
    if len(gaps := np.flatnonzero(np.diff(known) > 1)):
        raise InputError(
            f"{name}: the return of {values.index[known[gaps[0]] + 1]:%Y-%m-%d} is marked as missing, so no "
            "later price is known. Supply it, or keep only the rows on one side of it."
        )
    values = values.iloc[known]
    scaled = values / 100 if unit.endswith("percent") else values
    with np.errstate(over="ignore"):
        growth = np.exp(scaled) if unit.startswith("log") else scaled + (unit != "gross")
    growth = pd.Series(growth)
    if (growth <= 0).any() or abs(growth - 1).median() > 0.25:
        raise InputError(
            f"{name}: column {reading.column.label} cannot hold returns {_UNITS[unit]}: they would run from "
            f"{growth.min() - 1:.0%} to {growth.max() - 1:+.0%}. Set {option('returns', 'percent')} if 1% is "
            f"written 1, {option('returns', 'plain')} for 0.01, or {option('returns', 'gross')} for 1.01."
        )
    levels = 100 * growth.cumprod()
    notes = [f"The values are returns {_UNITS[unit]}, compounded from 100 before the first."]
    warnings = []
    first, last = levels.index[0], levels.index[-1]
    if len(empty := [day for day in reading.empty.tz_localize(None) if first < day < last]):
        warnings.append(f"Dates with no return count as no change: {len(empty)}, from {min(empty):%Y-%m-%d}.")
    if len(before := [day for day in reading.empty.tz_localize(None).normalize() if day < first]):
        levels = pd.concat([pd.Series(100.0, [max(before)]), levels])
    if {"rf", "excess"} & reading.column.words and not reading.is_sum and reading.column.words != {"rf"}:
        whole = repr(f"{' '.join(reading.column.headings)} + RF")
        warnings.append(
            f"Column {reading.column.label} seems to be a return in excess of cash. For the whole return, "
            f"add the column of cash returns, as in {option('column', whole)}."
        )
    return levels, notes, warnings
