"""Does the promised chance of failure hold? Design a fund from past prices alone, and run it on the next years.

With no file, this uses the bundled S&P 500. docs/forecast.md has the method and the figures.
"""

import argparse
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

import cppilab
from cppilab.api.outset import outset
from cppilab.core.frequency import STEPS_PER_YEAR, Frequency
from cppilab.studies.search import choose, multiple_of, passing_share
from cppilab.studies.trials import Trials

_HORIZON, _GUARANTEE, _RATE = 5, 0.9, 0.03
_LIMITS, _WINDOWS, _FIRST_YEAR = (0.01, 0.05), (10, 20), 1950
_TERMS: dict[str, Any] = {"horizon": _HORIZON, "guarantee": _GUARANTEE}


def measure() -> dict[str, dict[str, float]]:
    return summary(funds({"spx": cppilab.bundled_prices()}, "weekly"))


def funds(markets: Mapping[str, pd.Series], frequency: Frequency) -> pd.DataFrame:
    """A row for each market, year, length of the fit, method and limit."""
    rows = []
    for market, closes in markets.items():
        first, last = closes.index[[0, -1]]
        for window in _WINDOWS:
            for year in range(
                max((first - pd.Timedelta(days=7)).year + 1 + window, _FIRST_YEAR), last.year - _HORIZON + 1
            ):
                known = closes.loc[str(year - window) : str(year - 1)]
                for method, limit, start, multiple in _designs(known, frequency):
                    terms = {
                        **_TERMS,
                        "rate": _RATE,
                        "start": start,
                        "frequency": frequency,
                        "multiple": multiple,
                    }
                    missed = multiple is not None and cppilab.backtest(closes, **terms).measures["failure"]
                    rows.append((market, year, window, method, limit, multiple, bool(missed)))
    return pd.DataFrame(rows, columns=["market", "year", "window", "method", "limit", "multiple", "missed"])


def summary(rows: pd.DataFrame) -> dict[str, dict[str, float]]:
    return {
        f"{method} at {limit:.0%}": {
            "funds": int(part["multiple"].count()),
            "missed": int(part["missed"].sum()),
            "share missed": float(part["missed"].sum() / part["multiple"].count()),
            "median multiple": float(part["multiple"].median()),
        }
        for (method, limit), part in rows.groupby(["method", "limit"])
    }


def _designs(known: pd.Series, frequency: Frequency) -> Iterator[tuple[str, float, Any, float | None]]:
    """`cppilab.design`, and beside it the same search under a bootstrap alone."""
    today = outset(known, "standard", {"rate": _RATE}, start=None, end=None, frequency=frequency, **_TERMS)
    trials = Trials(today.scenario(seed=1)[0])
    for limit in _LIMITS:
        found = cppilab.design(known, rate=_RATE, limit=limit, frequency=frequency, **_TERMS)
        yield "design", limit, found.date, found.multiple
        alone = choose(today.fund(), [trials], passing_share(trials.paths, limit), lambda _: False)
        yield "bootstrap", limit, found.date, multiple_of(alone.fund)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.calibration", description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE", help="price files, of 15 years or more")
    parser.add_argument("--frequency", choices=STEPS_PER_YEAR, default="weekly")
    arguments = parser.parse_args()
    markets = {file: cppilab.read_prices(file) for file in arguments.files} or {
        "spx": cppilab.bundled_prices()
    }
    rows = funds(markets, arguments.frequency)
    if rows.empty:
        parser.error(f"no file has {_WINDOWS[0] + _HORIZON} whole years of prices")
    print(pd.DataFrame.from_dict(summary(rows), orient="index").round(4).to_string())
    misses = rows[rows["missed"] & (rows["method"] == "design")]
    for (limit, market), part in misses.groupby(["limit", "market"]):
        print(f"design at {limit:.0%} missed on {market} from", *sorted(part["year"]))


if __name__ == "__main__":
    main()
