"""Price files."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.advice import option
from cppilab.markets.calendar import is_usual_holiday
from cppilab.markets.checks import checked_closes, forgetfulness, oddities, returns_advice
from cppilab.markets.files.columns import all_alike, likeliest_prices
from cppilab.markets.files.layout import Column
from cppilab.markets.files.returns import compounded
from cppilab.markets.files.series import Reading, read_series
from cppilab.markets.files.vocabulary import ADJUSTED, CHANGE, CLOSE, INDEX, LAST, PRICE, RETURN
from cppilab.markets.spec import ReadOptions


@dataclass(frozen=True)
class PriceFile:
    """The closes in a file, what was understood of it, and what looks odd."""

    closes: pd.Series
    notes: list[str]
    warnings: list[str]


def read_prices(path: str | Path, options: ReadOptions | None = None, market: str = "") -> PriceFile:
    """Read the closes in a text file, a workbook or a Parquet file. What is ambiguous or wrong is refused.

    Of several likely columns, one that is headed by the name of the `market` is taken.
    """
    options = options or ReadOptions()

    def likeliest(columns: list[Column]) -> list[Column]:
        found = _likeliest_returns(columns) if options.returns else likeliest_prices(columns)
        return [each for each in found if market.casefold() in map(str.casefold, each.headings)] or found

    reading = read_series(Path(path), options, likeliest)
    if options.returns:
        levels, notes, warnings = compounded(reading, options.returns, str(path))
    else:
        reading = _without_holidays(reading)
        levels, notes, warnings = (
            reading.series,
            _adjusted_alternative(reading),
            _gross_returns(reading, path, is_chosen=options.column is not None),
        )
    closes = checked_closes(levels, str(path), returns_advice())
    warnings += reading.warnings + _future_dates(closes) + oddities(closes)
    return PriceFile(closes, reading.summary(closes) + notes, warnings)


def _likeliest_returns(columns: list[Column]) -> list[Column]:
    return [each for each in columns if each.words & CHANGE] or columns


def _gross_returns(reading: Reading, path: str | Path, is_chosen: bool) -> list[str]:
    """Refuse returns that their signs or their heading give away.

    A few prices near 1 can behave like them by chance, so a column that is said to hold prices gets a warning.
    """
    label, heading = reading.column.label, reading.column.words
    if reading.per_cent:
        raise InputError(f"{path}: column {label} holds percentages: returns, not prices. {returns_advice()}")
    values = reading.series.sort_index().to_numpy()
    ratio = forgetfulness(values)
    is_named_so = heading & RETURN and heading.isdisjoint(INDEX)
    if is_named_so and (ratio > 0.7 or (ratio and len(values) < 8) or np.median(values) < 0.2):
        raise InputError(f"{path}: column {label} holds returns, not prices. {returns_advice()}")
    is_centred = ratio > 1 and values.std() > max(abs(values.mean() - 1), 0.002)
    if len(values) >= 8 and (is_centred or ratio > 1.3):
        if is_centred and not is_chosen and heading.isdisjoint(CLOSE | LAST | PRICE - {"value"}):
            raise InputError(
                f"{path}: column {label} scatters around 1, and looks like returns, not prices. {returns_advice()}"
            )
        return [
            f"The values scatter around 1, as gross returns do. If they are, set {option('returns', 'gross')}."
        ]
    return []


def _without_holidays(reading: Reading) -> Reading:
    """Some vendors write 0.00 for a day with no close. A last close of 0 may be a real loss of everything."""
    series = reading.series
    zeros = series.index[series == 0]
    if zeros.empty or (series < 0).any() or 2 * len(zeros) > len(series):
        return reading
    after = zeros[zeros > series.index[series > 0].max()]
    if len(after) == len(zeros) and not all(is_usual_holiday(day.date()) for day in after):
        return reading
    warning = (
        f"Skipped {counted(len(zeros), 'row')} with a price of 0, from {zeros.min():%Y-%m-%d}, "
        "as days with no close."
    )
    return replace(reading, series=series[series != 0], warnings=[*reading.warnings, warning])


def _adjusted_alternative(reading: Reading) -> list[str]:
    if reading.column.words & ADJUSTED:
        return []
    return [
        f"Column {other.label} differs from the one used. To count dividends, choose it with "
        f"{option('column', other.label)}."
        for other in reading.layout.columns
        if other.words - ADJUSTED == reading.column.words
        and other.holds_numbers
        and other.words & ADJUSTED
        and not all_alike(reading.layout, [other, reading.column])
    ]


def _future_dates(closes: pd.Series) -> list[str]:
    last = closes.index[-1].date()
    # A month written with no day is dated at its end, which may be up to a month away.
    return [f"The last date, {last}, is in the future."] if last > date.today() + timedelta(days=31) else []
