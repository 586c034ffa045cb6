"""Price files."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.checks import RETURNS_ADVICE, checked_closes, oddities
from cppilab.markets.files.columns import all_alike, likeliest_prices
from cppilab.markets.files.series import Reading, read_series
from cppilab.markets.files.vocabulary import ADJUSTED
from cppilab.markets.spec import ReadOptions, option


@dataclass(frozen=True)
class PriceFile:
    """The closes in a file, what was understood of it, and what looks odd."""

    closes: pd.Series
    notes: list[str]
    warnings: list[str]


def read_prices(path: str | Path, options: ReadOptions | None = None) -> PriceFile:
    """Read the closes in a text file, a workbook or a Parquet file. What is ambiguous or wrong is refused."""
    reading = read_series(Path(path), options or ReadOptions(), likeliest_prices)
    if reading.per_cent:
        raise InputError(
            f"{path}: column {reading.column.label} holds percentages: returns, not prices. {RETURNS_ADVICE}"
        )
    closes = checked_closes(reading.series, str(path))
    notes = reading.summary(closes) + _adjusted_alternative(reading)
    return PriceFile(closes, notes, reading.warnings + _future_dates(closes) + oddities(closes))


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
