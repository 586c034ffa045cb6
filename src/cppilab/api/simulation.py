"""Strategies side by side on simulated paths."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from cppilab.api.arguments import Day, Prices
from cppilab.api.outset import Strategies, outset
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import Frequency
from cppilab.markets.curve import Curve
from cppilab.measures.estimate import Estimate
from cppilab.measures.participation import upside_participation
from cppilab.strategies.strategy import Strategy
from cppilab.studies.simulation import Scenario, in_parts, simulate_blocks
from cppilab.studies.tally import interval, summarise, tally


@dataclass(frozen=True)
class Simulation:
    """Funds of capital 1 on common paths. Each frame has a column for each strategy."""

    measures: pd.DataFrame
    """A row for each measure: its mean over the paths."""
    errors: pd.DataFrame
    """The standard errors of `measures`."""
    low: pd.DataFrame
    """The lower ends of their 95% intervals, which for probabilities are exact."""
    high: pd.DataFrame
    """The upper ends. An event that was never seen has one above 0."""
    finals: pd.DataFrame
    """A row for each path: the value at maturity."""
    asset: pd.Series
    """The risky asset's final value on each path, from 1."""
    notes: list[str]
    rates: str = ""
    """The rates that were used, in words."""


def simulate(
    prices: Prices,
    strategies: Strategies = "standard",
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    horizon: float,
    guarantee: float = 0.85,
    model: str | Mapping[str, Any] = "circular_bootstrap",
    paths: int = 10_000,
    seed: int = 1,
    start: Day | None = None,
    end: Day | None = None,
    frequency: Frequency = "weekly",
    **parameters: Any,
) -> Simulation:
    """Fit `model` to the prices from `start` to `end`, and run funds of `horizon` years on its paths.

    `strategies` are presets, or names with a `preset` and parameters as in a study. `parameters` apply to
    each strategy that has a use for them. The funds start at the sample's last close, on the rate or curve
    known then.
    """
    keywords = {"rate": rate, "curve": curve, **parameters}
    settings = {"horizon": horizon, "guarantee": guarantee, "models": [model], "paths": paths}
    today = outset(prices, strategies, keywords, start=start, end=end, frequency=frequency, **settings)
    study, (scenario, notes) = today.study, today.scenario(seed)
    try:
        return Simulation(*_frames(scenario, study.at({})), notes, today.prospect.described(today.years))
    except MemoryError:
        raise InputError(
            f"paths: {study.paths:,} paths of {study.life:,} steps do not fit in memory. Ask for fewer paths or "
            "strategies, or run a study, which splits them across jobs."
        ) from None


def _frames(
    scenario: Scenario, funds: Mapping[str, Strategy]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame, pd.DataFrame, pd.DataFrame, pd.Series]:
    totals, finals = np.empty((len(funds), scenario.paths)), np.empty((len(funds) + 1, scenario.paths))

    def part(first: int, last: int) -> Floats:
        blocks = list(simulate_blocks(scenario, funds, first, last))
        moments, finals[:, first:last] = tally(blocks, paired=False)
        # With payments, the total returns do not follow from the final values.
        totals[:, first:last] = np.block(
            [[block[name].measures["total"] for block in blocks] for name in funds]
        )
        return moments

    moments = np.concatenate(in_parts(part, scenario.paths))
    numbers: dict[str, dict[str, tuple[float, ...]]] = {name: {} for name in funds}
    for row in summarise(moments, list(funds)):
        estimate = Estimate(row.value, row.error)
        numbers[row.strategy][row.measure] = (*estimate, *interval(row.measure, estimate, row.paths))
    for name, total in zip(funds, totals, strict=True):
        estimate = upside_participation(total, finals[-1] - 1)
        numbers[name]["participation"] = (*estimate, *estimate.interval())
    table = pd.DataFrame(numbers).rename_axis(index="measure", columns="strategy")
    measures, errors, low, high = (table.map(itemgetter(position)) for position in range(4))
    by_path = pd.DataFrame(finals[:-1].T, columns=table.columns, copy=False).rename_axis(index="path")
    return measures, errors, low, high, by_path, pd.Series(finals[-1], name="asset")
