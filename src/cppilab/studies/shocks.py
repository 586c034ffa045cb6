"""What the stress tests put a fund through: stretches of history, and sudden moves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.frequency import STEP_NAME, STEPS_PER_YEAR, Frequency
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.calendar import day_numbers, spacing
from cppilab.markets.sampling import step_numbers

CRISES = {
    "The crash of 1987": ("1987-10-09", "1987-10-30"),
    "The crisis of 2008": ("2008-09-12", "2009-03-06"),
    "The pandemic of 2020": ("2020-02-21", "2020-03-27"),
}
"""In the bundled S&P 500, from the close of a week before the fall."""

_RATE_SHIFT = 0.02
_REBOUND_YEARS = 0.5
_DAYS_APART = {"daily": 1, "weekly": 7, "fortnightly": 14, "monthly": 30}


@dataclass(frozen=True)
class Shock:
    """A stretch of the asset's returns, each with the years that it takes and whether a review ends it."""

    name: str
    returns: Floats
    lengths: Floats
    reviews: Floats
    period: str = ""
    rate_shift: float = 0.0
    """Added to every rate from the first return on."""
    pace: int = 1
    """The returns in one of the fund's steps."""


def historical_shocks(closes: pd.Series | None, frequency: Frequency) -> list[Shock]:
    """The worst day, week and month of `closes`, as far as their spacing shows them, and the `CRISES`."""
    shocks = []
    if closes is not None and len(closes) > 1:
        apart = _DAYS_APART.get(spacing(closes.index), 365)
        for span in (span for span in STEP_NAME if _DAYS_APART[span] >= apart):
            ends = np.union1d([0], np.flatnonzero(_last_of_step(closes.index, span)))
            worst = int(np.argmin(np.diff(np.log(closes.to_numpy()[ends]))))
            stretch = closes.iloc[ends[worst] : ends[worst + 1] + 1]
            shocks.append(_replayed(f"The sample's worst {STEP_NAME[span]}", stretch, frequency, apart))
    index = bundled_closes()
    return shocks + [_replayed(name, index[slice(*days)], frequency, 1) for name, days in CRISES.items()]


def sudden_shocks(gap: float, wipe_out: float, steps_per_year: float) -> list[Shock]:
    """A gap, a move of all rates each way, and a fall of `wipe_out` that the asset then makes good.

    Overnight moves take no time, so they leave no chance to trade and earn no interest.
    """

    def overnight(name: str, move: float, shift: float = 0.0) -> Shock:
        return Shock(name, np.array([move]), np.zeros(1), np.ones(1), rate_shift=shift)

    steps, points = max(round(_REBOUND_YEARS * steps_per_year), 1), f"{10_000 * _RATE_SHIFT:g} bp"
    rebound = Shock(
        "A deep fall and a full rebound",
        np.r_[-wipe_out, np.full(steps, (1 - wipe_out) ** (-1 / steps) - 1)],
        np.r_[0.0, np.full(steps, 1 / steps_per_year)],
        np.ones(steps + 1),
    )
    return [
        overnight(f"An overnight gap of {100 * gap:g}%", -gap),
        overnight(f"Rates up {points}", 0.0, _RATE_SHIFT),
        overnight(f"Rates down {points}", 0.0, -_RATE_SHIFT),
        rebound,
    ]


def _replayed(name: str, closes: pd.Series, frequency: Frequency, apart: int) -> Shock:
    """The fund has just traded at the first close, and trades again at the end of each of its own steps."""
    prices, dates = closes.to_numpy(), closes.index
    rows_a_year = STEPS_PER_YEAR["daily"] if apart == 1 else 365.25 / apart
    return Shock(
        name,
        prices[1:] / prices[:-1] - 1,
        np.diff(day_numbers(dates)) / 365.25,
        _last_of_step(dates, frequency)[1:],
        period=f"{dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}",
        pace=max(round(rows_a_year / STEPS_PER_YEAR[frequency]), 1),
    )


def _last_of_step(dates: pd.Index, frequency: Frequency) -> Floats:
    return np.append(np.diff(step_numbers(dates, frequency)) > 0, 1.0)
