"""The closes that ship in the package. `data/CREDITS.txt` gives their origin and terms."""

from datetime import date
from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.spec import suggest
from cppilab.markets.checks import checked_closes
from cppilab.markets.spec import BUNDLED

FOLDER = Path(__file__).with_name("data")
JOIN_DATE = date(1990, 1, 2)
LABELS = {"spx": f"bundled S&P 500 closes (from great_tables before {JOIN_DATE}, from skfolio since)"}


def bundled_closes(market: str = "spx") -> pd.Series:
    """Daily closes of a bundled market: for "spx", the S&P 500 from 1967-12-29 to 2022-12-28."""
    if market not in BUNDLED:
        raise InputError(f"no prices are bundled for {market!r}; {suggest(market, sorted(BUNDLED))}")
    table = pd.read_csv(FOLDER / f"{market}.csv", index_col="date", parse_dates=True)
    return checked_closes(table["close"], LABELS[market])
