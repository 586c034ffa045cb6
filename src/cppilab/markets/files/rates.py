"""Files of interest rates."""

import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.checks import by_date
from cppilab.markets.files.columns import likeliest_rates
from cppilab.markets.files.series import Reading, read_series
from cppilab.markets.files.vocabulary import BENCHMARK_RATES, KNOWN, PER_CENT, PLAIN, words
from cppilab.markets.spec import ReadOptions, option

_ASK = f"Set --rate-unit percent if 3% is written 3, or {option('rate_unit', 'plain')} if it is written 0.03."


@dataclass(frozen=True)
class RateFile:
    """Rates a year in plain units (0.03), and what was understood of their file."""

    rates: pd.Series
    notes: list[str]


def read_rates(path: str | Path, options: ReadOptions | None = None) -> RateFile:
    """Read annual rates. The file or `rate_unit` must say whether they are in per cent."""
    options = options or ReadOptions()
    reading = read_series(Path(path), options, likeliest_rates)
    rates = by_date(reading.series, str(path)).rename("rate")
    unit, reason = (options.rate_unit, "as set") if options.rate_unit else _stated_unit(reading)
    if unit is None:
        raise InputError(f"{path}: the unit of column {reading.column.label} is unclear: {reason}. {_ASK}")
    if unit == "percent":
        rates = rates / 100
    if (largest := rates.abs().max()) > 1:
        raise InputError(f"{path}: a rate of {largest:.0%} a year is beyond the limit of 100%. {_ASK}")
    name = "per cent" if unit == "percent" else "plain units"
    return RateFile(
        rates, [*reading.summary(rates), f"Rates are in {name} a year, {reason}.", *reading.warnings]
    )


def _stated_unit(reading: Reading) -> tuple[str | None, str]:
    """The unit that the file states, and the evidence."""
    layout, heading = reading.layout, reading.column.words
    if reading.per_cent:
        return "percent", "as their signs show"
    if heading & PLAIN:
        return "plain", "as the heading says"
    found = _per_cent_evidence(reading)
    if found is None:
        return None, "nothing in the file states it"
    if layout.table.description.startswith("sheet") and reading.series.abs().max() < 0.2:
        return None, "a cell that a spreadsheet shows as 3% holds 0.03"
    return "percent", found


def _per_cent_evidence(reading: Reading) -> str | None:
    column, layout = reading.column, reading.layout
    if column.words & PER_CENT:
        return "as the heading says"
    has_fred_dates = layout.columns[0].headings in (("DATE",), ("observation_date",))
    is_code = re.fullmatch(r"[A-Z][A-Z0-9]+", "".join(column.headings)) and column.words.isdisjoint(KNOWN)
    if has_fred_dates and is_code:
        return "as in every download from FRED, whose layout the file has"
    if PER_CENT.intersection(words(" ".join(layout.titles[:-1]))):
        return "as the title says"
    if column.words & BENCHMARK_RATES and reading.series.abs().max() >= 0.2:
        return "as this benchmark is always quoted"
    return None
