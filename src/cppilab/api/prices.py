"""Prices, rates and curves as pandas objects."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from cppilab.core.spec import parse
from cppilab.markets.advice import as_keywords, spelled
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.files import curves, payments, prices, rates
from cppilab.markets.spec import ReadOptions


def read_prices(path: str | Path, **options: Any) -> pd.Series:
    """The closes in a text file, a workbook or a Parquet file, by ascending date.

    `options` settle what the file leaves open: `column`, `series`, `date_column`, `date_order`, `decimal`,
    `sheet`, `encoding`, `timezone` and `returns`. What was understood is in `attrs["notes"]`; what looks odd
    is a warning.
    """
    with spelled(as_keywords):
        read = prices.read_prices(path, parse(ReadOptions, options))
    for warning in read.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    read.closes.attrs["notes"] = read.notes
    return read.closes


def read_rates(path: str | Path, **options: Any) -> pd.Series:
    """Annual rates in plain units (0.03). It takes the options of `read_prices`, `rate_unit` and `day_count`."""
    with spelled(as_keywords):
        read = rates.read_rates(path, parse(ReadOptions, options))
    read.rates.attrs["notes"] = read.notes
    return read.rates


def read_curve(path: str | Path, **options: Any) -> pd.DataFrame:
    """Yield curves, by date and by maturity in years, as continuously compounded zero rates in plain units.

    The file may hold zero rates, par yields or Svensson's parameters. It takes the options of `read_prices`,
    and `rate_unit`, `quote` and `coupons`. What was assumed is in `attrs["notes"]`.
    """
    with spelled(as_keywords):
        curve = curves.read_curve(path, parse(ReadOptions, options))
    del curve.attrs["assumed"]
    for warning in curve.attrs.pop("warnings"):
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return curve


def read_payments(path: str | Path, **options: Any) -> pd.Series:
    """The sum paid in on each date; a withdrawal is negative. It takes the options of `read_prices`."""
    with spelled(as_keywords):
        return payments.read_payments(path, parse(ReadOptions, options))


def bundled_prices() -> pd.Series:
    """Daily closes of the S&P 500 price index from 1967-12-29 to 2022-12-28, for examples and tests."""
    return bundled_closes("spx")
