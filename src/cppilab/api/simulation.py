"""Strategies side by side on simulated paths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import pandas as pd
from pydantic import NonNegativeInt

from cppilab.api.arguments import Day, Schedule, checked_prices, checked_rate, last_rate, sampled
from cppilab.core.frequency import Frequency
from cppilab.core.spec import parse
from cppilab.engine.outcome import EVENTS
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.markets.checks import check_length, oddities
from cppilab.markets.sampling import cut
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate
from cppilab.measures.participation import upside_participation
from cppilab.models.fitting import fit_model
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import needs_of
from cppilab.studies.simulation import Scenario, simulate_blocks
from cppilab.studies.spec import Study
from cppilab.studies.tally import summarise, tally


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


def simulate(
    prices: pd.Series,
    strategies: str | Sequence[str] | Mapping[str, Mapping[str, Any]] = "standard",
    *,
    rate: float | pd.Series,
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
    each strategy that has a use for them. Of a Series of rates, the last known at the sample's end is used.
    """
    when, closes = (
        parse(Schedule, {"start": start, "end": end, "frequency": frequency}),
        checked_prices(prices),
    )
    sample = cut(sampled(closes, when), when.start, None)
    check_length(sample, frequency, "prices")
    rate = last_rate(checked_rate(rate, sample.index[-1:]))
    if not isinstance(strategies, Mapping):
        strategies = {name: {} for name in ([strategies] if isinstance(strategies, str) else strategies)}
    terms = {"rate": rate, "horizon": horizon, "guarantee": guarantee, "frequency": frequency, "paths": paths}
    study = parse(
        Study, {**terms, "market": "prices", "models": [model], "strategies": strategies, "fund": parameters}
    )

    returns, funds, year = fed_returns(sample.to_numpy()), study.at({}), study.steps_per_year
    fit = fit_model(study.models[0], returns, year)
    fitted = {
        need: fit_forecaster(need.name, returns, need.level, need.window)
        for need in needs_of(funds.values(), study.life, year)
    }
    scenario = Scenario(
        fit.model,
        Terms(study.life, year, rate),
        study.warmup_steps(),
        study.paths,
        parse(NonNegativeInt, seed, "seed"),
        forecasters={need: each.forecaster for need, each in fitted.items()},
    )
    moments, finals = tally(simulate_blocks(scenario, funds))

    found: dict[str, dict[str, Estimate]] = {name: {} for name in funds}
    for row in summarise(moments, list(funds)):
        if not row.versus:
            found[row.strategy][row.measure] = Estimate(row.value, row.error)
    for name, values in zip(funds, finals, strict=False):
        found[name]["participation"] = upside_participation(values - 1, finals[-1] - 1)
    numbers = {
        name: {measure: _numbers(measure, each, study.paths) for measure, each in estimates.items()}
        for name, estimates in found.items()
    }
    table = pd.DataFrame(numbers).rename_axis(index="measure", columns="strategy")
    measures, errors, low, high = (table.map(itemgetter(position)) for position in range(4))
    notes = [*fit.notes, *(note for each in fitted.values() for note in each.notes)]
    notes += oddities(closes.loc[sample.index[0] : sample.index[-1]])
    by_path = pd.DataFrame(finals[:-1].T, columns=table.columns).rename_axis(index="path")
    return Simulation(measures, errors, low, high, by_path, pd.Series(finals[-1], name="asset"), notes)


def _numbers(measure: str, estimate: Estimate, paths: int) -> tuple[float, ...]:
    """The value, its error, and the ends of its interval."""
    if measure in EVENTS:
        return (*estimate, *probability_interval(round(estimate.value * paths), paths))
    return (*estimate, *estimate.interval())
