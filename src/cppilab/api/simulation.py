"""Strategies side by side on simulated paths."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
from pydantic import NonNegativeInt

from cppilab.api.arguments import Day, Prices, Schedule, inputs, sampled
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import Frequency
from cppilab.core.spec import parse
from cppilab.engine.outcome import Outcome
from cppilab.markets.checks import check_length, oddities
from cppilab.markets.curve import Curve
from cppilab.markets.sampling import cut
from cppilab.markets.timeline import rows_a_year
from cppilab.measures.estimate import Estimate
from cppilab.measures.participation import upside_participation
from cppilab.strategies.strategy import Strategy
from cppilab.studies.simulation import Scenario, prepare, simulate_blocks
from cppilab.studies.spec import Study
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
    strategies: str | Sequence[str] | Mapping[str, Mapping[str, Any]] = "standard",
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
    when = parse(Schedule, {"start": start, "end": end, "frequency": frequency})
    closes, funding, values, notes = inputs(prices, frequency, rate=rate, curve=curve, **parameters)
    sample = cut(sampled(closes, when), when.start, None)
    check_length(sample, frequency, "prices")
    prospect = funding.prospect(sample, frequency)
    if not isinstance(strategies, Mapping):
        strategies = {name: {} for name in ([strategies] if isinstance(strategies, str) else strategies)}
    settings: dict[str, Any] = {
        "horizon": horizon,
        "guarantee": guarantee,
        "frequency": frequency,
        "paths": paths,
        "fund": values,
    }
    settings |= {"curve": "given"} if prospect.rates else {"rate": prospect.rate}
    study = parse(Study, {**settings, "market": "prices", "models": [model], "strategies": strategies})
    study, funds = study.paced(rows_a_year(sample.index, frequency)), study.at({})
    years = study.life / study.steps_per_year
    study.check_affordable(prospect.zero_rate(years))

    scenario, fits = prepare(study, sample, prospect, study.models[0], parse(NonNegativeInt, seed, "seed"))
    notes = [*fits, *(note for fund in funds.values() for note in fund.notes()), *notes, *prospect.notes]
    notes += funding.notes(sample.index[-1:], years) + oddities(
        closes.loc[sample.index[0] : sample.index[-1]]
    )
    try:
        return Simulation(*_frames(scenario, funds), list(dict.fromkeys(notes)), prospect.described(years))
    except MemoryError:
        raise InputError(
            f"paths: {study.paths:,} paths of {study.life:,} steps do not fit in memory. Ask for fewer paths or "
            "strategies, or run a study, which splits them across jobs."
        ) from None


def _frames(
    scenario: Scenario, funds: Mapping[str, Strategy]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame, pd.DataFrame, pd.DataFrame, pd.Series]:
    totals = np.empty((len(funds), scenario.paths))
    moments, finals = tally(_keeping_totals(simulate_blocks(scenario, funds), totals))
    numbers: dict[str, dict[str, tuple[float, ...]]] = {name: {} for name in funds}
    for row in summarise(moments, list(funds)):
        if not row.versus:
            estimate = Estimate(row.value, row.error)
            numbers[row.strategy][row.measure] = (*estimate, *interval(row.measure, estimate, row.paths))
    for name, total in zip(funds, totals, strict=True):
        estimate = upside_participation(total, finals[-1] - 1)
        numbers[name]["participation"] = (*estimate, *estimate.interval())
    table = pd.DataFrame(numbers).rename_axis(index="measure", columns="strategy")
    measures, errors, low, high = (table.map(itemgetter(position)) for position in range(4))
    by_path = pd.DataFrame(finals[:-1].T, columns=table.columns, copy=False).rename_axis(index="path")
    return measures, errors, low, high, by_path, pd.Series(finals[-1], name="asset")


def _keeping_totals(blocks: Iterable[dict[str, Outcome]], totals: Floats) -> Iterator[dict[str, Outcome]]:
    """With payments, the total returns do not follow from the final values."""
    done = 0
    for outcomes in blocks:
        block = np.array([outcome.measures["total"] for outcome in outcomes.values()])
        totals[:, done : done + block.shape[1]] = block
        done += block.shape[1]
        yield outcomes
