"""Section 4.2: the forecasters out of sample, and the funds whose multiples they set."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.engine.run import run as run_funds
from cppilab.engine.terms import Terms
from cppilab.forecasts.coverage import coverage
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import Field
from cppilab.forecasts.walk_forward import walk_forward
from cppilab.measures.estimate import mean
from cppilab.papers.mancinelli_review.settings import Forecasters
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields
from cppilab.studies.conventions import fed_returns
from cppilab.studies.spec import build_strategies

_MEASURES = ("total", "shortfall")


def run(settings: Forecasters, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`coverage`, `quantiles` and `funds`, by `frequency` and `forecaster`. Standard CPPI has no forecaster."""
    rules = build_strategies(settings.rules, settings.fund)
    fields: set[Field] = {"quantile", *(field for rule in rules.values() for field in forecast_fields(rule))}
    tests, quantiles, funds = [], [], []
    for frequency, sample in settings.samples.items():
        if sample not in samples:
            continue
        year, closes = STEPS_PER_YEAR[frequency], samples[sample]
        returns, dates = fed_returns(closes.to_numpy()), closes.index[1:]
        first = int(dates.searchsorted(pd.Timestamp(settings.start)))
        if len(returns) - first < 2 * year:
            raise InputError(
                f"forecasters.start: {sample} has under two years of prices after {settings.start}"
            )
        window, tested, forecasts = settings.window_years * year, returns[first:], {}
        for name in settings.forecasters:
            walked = walk_forward(name, returns, first, settings.level, window, fields, year)
            forecasts[str(name)], ahead = walked.forecast, walked.forecast["quantile"][:-1]
            labels = {"frequency": frequency, "forecaster": name}
            found = coverage(tested, ahead, settings.level).model_dump()
            bound = -1 / float(np.median(ahead))
            tests.append({**labels, **found, "bound": bound, "notes": " ".join(walked.notes)})
            quantiles.append(
                pd.DataFrame({**labels, "date": dates[first:], "return": tested, "quantile": ahead})
            )
        rows = _funds(settings, rules, tested, forecasts, Terms(year, year, settings.rate))
        funds += [{"frequency": frequency, **row} for row in rows]
    if not tests:
        return {}
    return {
        "coverage": pd.DataFrame(tests),
        "quantiles": pd.concat(quantiles, ignore_index=True),
        "funds": pd.DataFrame(funds),
    }


def _funds(
    settings: Forecasters,
    rules: dict[str, Strategy],
    returns: Floats,
    forecasts: dict[str, Forecast],
    terms: Terms,
) -> Iterator[dict[str, Any]]:
    """Each fund starts when the last one matures, so no two share a return."""

    def by_fund(values: Floats, length: int) -> Floats:
        return sliding_window_view(values, length)[:: terms.steps].T

    lives, standard = by_fund(returns, terms.steps), build_strategy("standard", shared=settings.fund)
    benchmark = run_funds(standard, lives, terms, measures=_MEASURES).measures["total"]
    runs = [("", "", standard), *((rule, name, rules[rule]) for rule in rules for name in forecasts)]
    for rule, name, strategy in runs:
        ahead = {field: by_fund(values, terms.steps + 1) for field, values in forecasts.get(name, {}).items()}
        found = run_funds(strategy, lives, terms, ahead, measures=_MEASURES).measures
        gain = mean(found["total"] - benchmark)
        yield {
            "rule": rule,
            "forecaster": name,
            "funds": lives.shape[1],
            "total": found["total"].mean(),
            "gain": gain.value,
            "gain_error": gain.error,
            "shortfalls": int(found["shortfall"].sum()),
        }
