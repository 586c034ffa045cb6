"""Files of interest rates."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.checks import by_date
from cppilab.markets.files.columns import likeliest_rates
from cppilab.markets.files.layout import Column, Layout
from cppilab.markets.files.series import naming, read_series
from cppilab.markets.files.table import shown
from cppilab.markets.files.terms import term
from cppilab.markets.files.vocabulary import BENCHMARK_RATES, PER_CENT, PLAIN, RETURN, words
from cppilab.markets.spec import DayCount, ReadOptions

Rates = TypeVar("Rates", pd.Series, pd.DataFrame)
Stated = tuple[str | None, str]
"""The unit that a file states, if any, and the evidence."""

_FRED = re.compile(
    r"(?:DFF|FF|FEDFUNDS|EFFR|OBFR|SOFR(?:\d+DAYAVG)?|AMERIBOR|IORB|IOER|IORR|DFEDTAR[LU]?|[DMW]PRIME|PRIME"
    r"|[DW]?TB(?:\d+|\dMS|\dWK|1YR)|[DW]?GS\d+(?:MO?|YR)?|[DW]?(?:AAA|BAA)|DFII\d+|[DMW]SWP\d+|[DMW]ED\d"
    r"|[DW]?CP[NF]\d+M|CD\dM|THREEFY\d+|DPCREDIT|MORTGAGE\d+US|IUDSOIA|EONIARATE|RIF[A-Z]{3,}\w+"
    r"|ECB(?:DFR|MRRFR|MLFR|ESTRVOLWGTTRMDMNRT)|(?:IR3T[A-Z]{2}01|IRSTC[IB]01|IRLTLT01|INTDSR|INTGS[TB])\w+N"
    r"|(?:USD|EUR|GBP|JPY|CHF)(?:ONT|\d+MT|1WK)D156N)(?:_\d{8})?"
)
"""FRED's series of interest rates, all in per cent a year. Its layout alone says nothing."""
_UNITS = {"plain": (1, "plain units"), "percent": (100, "per cent"), "bp": (10_000, "basis points")}
_BASIS_POINTS = re.compile(r"(?<!\d )\b(?:bps?|basis points)$")
"""As a unit. In "SOFR + 25 bp" they are a spread."""
_PER_PERIOD = re.compile(r"\b(?:per|a|pro|par) (?:day|week|month|quarter|monat|mois)\b")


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
    stated = stated_unit(reading.layout, reading.column, reading.per_cent, rates)
    with naming(path):
        rates, unit = in_plain_units(rates, options, stated, f"column {reading.column.label}")
    rates, notes = converted(rates, options.day_count)
    return RateFile(rates, [*reading.summary(rates), *notes, unit, *reading.warnings])


def converted(rates: pd.Series, day_count: DayCount | None) -> tuple[pd.Series, list[str]]:
    """Continuous rates, with a note if they were simple ones."""
    if day_count is None:
        return rates, []
    rates = pd.Series(continuous(rates.to_numpy(), day_count), rates.index, name=rates.name)
    return rates, [f"Simple {day_count} overnight rates are converted to continuous ones."]


def continuous(simple: np.ndarray | float, day_count: DayCount) -> np.ndarray | float:
    """The continuous rate, over a year of 365.25 days, that earns as much as a simple one rolled each day."""
    return 365.25 * np.log1p(simple / int(day_count[-3:]))


def in_plain_units(rates: Rates, options: ReadOptions, stated: Stated, what: str) -> tuple[Rates, str]:
    """Rates with 3% as 0.03, and a sentence on the unit that they had."""
    unit, reason = (options.rate_unit, "as set") if options.rate_unit else stated
    ask = (
        f"The rates must be annual. Set {option('rate_unit', 'percent')} if 3% a year is written 3, "
        f"or {option('rate_unit', 'plain')} if it is written 0.03."
    )
    if unit is None:
        raise InputError(f"the unit of {what} is unclear: {reason}. {ask}")
    divisor, name = _UNITS[unit]
    rates = rates / divisor
    if (largest := _largest(rates)) > 1:
        raise InputError(f"a rate of {largest:.0%} a year is beyond the limit of 100%. {ask}")
    return rates, f"Rates are in {name} a year, {reason}."


def stated_unit(layout: Layout, column: Column, signs: bool, rates: pd.Series | pd.DataFrame) -> Stated:
    """The unit that the cells, the heading or the titles give to a column of annual rates."""
    titles = words(" ".join(layout.titles[:-1]))
    is_return = column.words == {"rf"} and not RETURN.isdisjoint(titles)
    if is_return or _PER_PERIOD.search(" ".join(words(" ".join(column.headings)))):
        return None, "it seems to hold each period's return"
    if signs:
        return "percent", "as their signs show"
    if column.words & PLAIN:
        return "plain", "as the heading says"
    if _BASIS_POINTS.search(" ".join(words(" ".join(column.headings)))):
        return "bp", "as the heading says"
    labels = [shown(each) for each in layout.captions(column)]
    labels += [shown(each.sample[0]) for each in layout.columns if each.words == {"key"} and each.sample]
    if column.words & PER_CENT:
        found = "as the heading says"
    elif any(_FRED.fullmatch(label) for label in labels):
        found = "as FRED quotes this series"
    elif PER_CENT.intersection(titles):
        found = "as the title says"
    elif any(map(_is_published, labels)) or (column.words & BENCHMARK_RATES and _largest(rates) >= 0.2):
        found = "as their provider writes them"
    else:
        return None, "nothing in the file states it"
    if layout.table.description.startswith("sheet") and _largest(rates) < 0.2:
        return None, "a cell that a spreadsheet shows as 3% holds 0.03"
    return "percent", found


def _is_published(label: str) -> bool:
    found = term(label)
    return label.startswith(("EON.D.", "EST.B.")) or bool(found and found.is_published and " " not in label)


def _largest(rates: pd.Series | pd.DataFrame) -> float:
    return float(np.nanmax(np.abs(rates.to_numpy()), initial=0))
