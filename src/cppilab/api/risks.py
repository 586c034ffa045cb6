"""What shocks would do to a fund that starts today, and what its guarantee is worth."""

from collections.abc import Mapping
from typing import Any, cast

import pandas as pd
from pydantic import Field

from cppilab.api.arguments import Day, Prices
from cppilab.api.outset import outset
from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec, parse
from cppilab.markets.curve import Curve
from cppilab.studies.conventions import fed_returns
from cppilab.studies.fee import FairFee, guarantee_fee
from cppilab.studies.scripted import ScriptedFund
from cppilab.studies.spec import Model
from cppilab.studies.stress import GAP, StressTests, stress_tests


class _Gap(Spec):
    gap: float = Field(gt=0, lt=1)


def stress(
    prices: Prices,
    strategy: str = "standard",
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    horizon: float,
    guarantee: float = 0.85,
    gap: float | str = GAP,
    start: Day | None = None,
    end: Day | None = None,
    frequency: Frequency = "weekly",
    **parameters: Any,
) -> StressTests:
    """Put a fund through the worst of the prices from `start` to `end`, past crises and sudden moves.

    `gap` is the size of the overnight fall.
    """
    keywords, settings = (
        {"rate": rate, "curve": curve, **parameters},
        {"horizon": horizon, "guarantee": guarantee},
    )
    keywords.setdefault("rate_volatility", 0.0)  # Rates move only by the shocks.
    today = outset(prices, strategy, keywords, start=start, end=end, frequency=frequency, paths=2, **settings)
    study, past = today.study, fed_returns(today.sample.to_numpy())
    fund = ScriptedFund(today.fund(), study.life, study.steps_per_year, frequency, today.prospect, past)
    tests = stress_tests(fund, today.closes, parse(_Gap, {"gap": gap}).gap)
    notes = [today.prospect.described(today.years), *tests.notes, *today.notes]
    return tests.model_copy(update={"notes": notes})


def fair_fee(
    prices: Prices,
    strategy: str = "standard",
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    horizon: float,
    guarantee: float = 0.85,
    model: str | Mapping[str, Any] = "pareto_tail",
    paths: int = 50_000,
    seed: int = 1,
    start: Day | None = None,
    end: Day | None = None,
    frequency: Frequency = "weekly",
    **parameters: Any,
) -> FairFee:
    """Price the promise of a fund as it is run, under `model` fitted to the prices from `start` to `end`."""
    keywords = {"rate": rate, "curve": curve, **parameters}
    settings = {
        "horizon": horizon,
        "guarantee": guarantee,
        "models": [parse(cast(Any, Model), model, "model")],
        "paths": paths,
    }
    today = outset(prices, strategy, keywords, start=start, end=end, frequency=frequency, **settings)
    fund, (scenario, notes) = today.fund(), today.scenario(seed)
    fee = guarantee_fee(scenario, fund, today.study.models[0].label)
    return fee.model_copy(update={"notes": [today.prospect.described(today.years), *fee.notes, *notes]})
