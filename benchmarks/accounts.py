"""The daily job on 100,000 savings plans, each with its own dates, from the command line."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.released import CURRENT

_COUNT = 100_000
_COMMAND = (
    "allocate spx --on 2022-06-17 --frequency daily --strategy high_water_mark --guarantee 100% --multiple 3 "
    "--curve 1=2.9%,30=3.3%"
)


def measure() -> dict[str, float]:
    """Seconds from a file of accounts to a file of orders, start-up included."""
    found, accounts = {}, _accounts()
    with TemporaryDirectory() as name:
        accounts.to_csv(Path(name, "accounts.csv"), index=False)
        accounts.to_excel(Path(name, "accounts.xlsx"), index=False)
        for ending in ("csv", "xlsx"):
            words = f"{_COMMAND} --accounts accounts.{ending} --orders orders.{ending}".split()
            started = time.perf_counter()
            CURRENT.run("-c", "from cppilab.cli.app import main; main()", *words, cwd=Path(name))
            found[f"{_COUNT:,} accounts, {ending}"] = time.perf_counter() - started
    return found


def _accounts() -> pd.DataFrame:
    rng = np.random.default_rng(1)
    owed = rng.uniform(1e3, 1e5, _COUNT)
    value = owed * rng.uniform(0.9, 1.5, _COUNT)
    amounts = {"value": value, "held": value * rng.random(_COUNT), "owed": owed, "peak": 1.05 * value}
    return (
        pd.DataFrame(amounts)
        .round(2)
        .assign(
            account=[f"{number:08}" for number in range(_COUNT)],
            start=rng.choice(pd.date_range("2002-01-01", "2022-06-01"), _COUNT),
            maturity=rng.choice(pd.date_range("2023-01-01", "2062-01-01"), _COUNT),
        )
    )
