"""Section 3.2: the gap risk of trading at intervals, and the terms that meet a target."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cppilab.analytics.discrete import (
    discrete_risk,
    fewest_rebalancings,
    largest_multiple,
    simulate_gap_probability,
)
from cppilab.core.text import counted
from cppilab.measures.distribution import probability
from cppilab.measures.estimate import mean
from cppilab.papers.mancinelli_review.experiments.example import Case, Check, draw, final_values, measure
from cppilab.papers.mancinelli_review.settings import Discrete, Example

_DRAWS = 200_000


def run(settings: Discrete, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`checks`, and `curves` of the shortfall probability by `multiple` and `trades`."""
    example = settings.example
    points, curves = [], []
    for multiple in settings.multiples:
        case, levered = Case("tiny", f"Multiple {multiple:g}"), example.but(multiple=multiple)
        for trades in settings.rare_trades:
            check = _rare(case, _often(trades), levered, trades * example.years, seed + trades)
            points.append({**check, "multiple": multiple, "trades": trades})
        for trades in np.unique(np.geomspace(1, max(settings.rare_trades), 80).round().astype(int)):
            risk = discrete_risk(levered.fund, example.drift, example.volatility, trades * example.years)
            curves.append({"multiple": multiple, "trades": trades, "exact": risk.probability})
    checks = pd.DataFrame([*_common(settings, seed), *points, *_inverses(settings, seed)])
    return {"checks": checks, "curves": pd.DataFrame(curves)}


def _often(trades: int) -> str:
    return f"{counted(trades, 'trade')} a year"


def _common(settings: Discrete, seed: int) -> Iterator[Check]:
    for trades in settings.common_trades:
        example, case = settings.example.but(trades=trades), Case("discrete", _often(trades))
        risk = discrete_risk(example.fund, example.drift, example.volatility, example.steps)
        returns = draw(example, settings.paths, case.seed(seed))
        losses = example.guarantee - final_values(example, returns)
        first_step = probability(measure("breach", example, returns[:1]) > 0)
        yield case.check("Local shortfall probability", risk.local_probability, first_step)
        yield case.check("Shortfall probability", risk.probability, probability(losses > 0))
        if np.sum(losses > 0) > 1:
            yield case.check("Expected shortfall", risk.expected_shortfall, mean(losses[losses > 0]))
        yield case.check("Expected loss", risk.expected_loss, mean(np.maximum(losses, 0)))
        yield case.check("Mean final value", risk.mean, mean(example.guarantee - losses))


def _inverses(settings: Discrete, seed: int) -> Iterator[Check]:
    example = settings.example
    market = example.fund, example.drift, example.volatility
    for target in settings.targets:
        case = Case("inverses", f"Target of 1 in {1 / target:,.0f}")
        multiple = largest_multiple(*market, example.steps, target)
        if math.isfinite(multiple):
            answer = f"Largest multiple ({_often(example.trades)}): {multiple:.3f}"
            yield _rare(case, answer, example.but(multiple=multiple), example.steps, seed)
        steps = fewest_rebalancings(*market, target)
        answer = f"Fewest trades (multiple {example.multiple:g}): {steps}"
        yield _rare(case, answer, example, steps, seed + 1)


def _rare(case: Case, quantity: str, example: Example, steps: int, seed: int) -> Check:
    """The shortfall probability over `steps` steps, by importance sampling."""
    interval = example.years / steps
    estimate = simulate_gap_probability(
        example.multiple,
        (example.drift - example.volatility**2 / 2) * interval,
        example.volatility * math.sqrt(interval),
        math.exp(example.rate * interval),
        steps,
        draws=_DRAWS,
        seed=case.seed(seed),
    )
    exact = discrete_risk(example.fund, example.drift, example.volatility, steps).probability
    return case.check(quantity, exact, estimate)
