"""Price files."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cppilab.markets.checks import checked_closes, oddities
from cppilab.markets.spec import ReadOptions


@dataclass(frozen=True)
class PriceFile:
    """The closes in a file, what was understood of it, and what looks odd."""

    closes: pd.Series
    notes: list[str]
    warnings: list[str]


def read_prices(path: str | Path, options: ReadOptions | None = None) -> PriceFile:
    """Read the closes in a file."""
    closes = checked_closes(pd.read_csv(path, index_col=0, parse_dates=True).iloc[:, 0], str(path))
    return PriceFile(closes, [], oddities(closes))
