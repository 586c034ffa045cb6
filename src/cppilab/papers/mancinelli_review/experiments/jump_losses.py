"""Section 3.3: Cont and Tankov's losses under continuous trading, and the multiple that meets a limit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from cppilab.analytics.clustered_jumps import clustered_loss_probability, simulate_clustered_losses
from cppilab.analytics.jump_losses import Target, largest_jump_multiple, loss_distribution
from cppilab.analytics.jumps import jump_risk, simulate_jump_cushions
from cppilab.core.arrays import Floats
from cppilab.core.text import setting
from cppilab.measures.distribution import probability, quantile
from cppilab.measures.estimate import Estimate, mean
from cppilab.models.fitting import fit_model
from cppilab.models.heston import Heston
from cppilab.models.spec import Jumps
from cppilab.papers.mancinelli_review.experiments.example import Case, Check, jumps_name
from cppilab.papers.mancinelli_review.settings import Example, JumpLosses

_LOSSES = np.geomspace(1e-4, 0.5, 81)


class _Risk(NamedTuple):
    label: str
    exact: float
    estimate: Estimate


def run(settings: JumpLosses, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`checks`, and `tails`: the probability of exceeding each `loss`, exact and simulated, by `case`."""
    example, checks, tails = settings.example, [], []
    for jumps in settings.jumps:
        case = Case("jumps", jumps_name(jumps))
        losses = _losses(example, jumps, settings.paths, case.seed(seed))
        measures: list[tuple[Target, float]] = [("probability", 0), ("expected_loss", 0)]
        measures += [("value_at_risk", level) for level in settings.levels]
        checks += [case.check(*_risk(example, jumps, losses, *measure)) for measure in measures]
        if np.sum(losses > 0) > 1:
            shortfall = jump_risk(example.fund, example.drift, jumps).expected_shortfall
            checks.append(case.check("Expected shortfall", shortfall, mean(losses[losses > 0])))
        law = loss_distribution(example.fund, example.drift, example.volatility, jumps)
        for loss, exact in zip(_LOSSES, law.exceedance(_LOSSES), strict=True):
            tails.append({**case.check("", exact, probability(losses > loss)), "loss": loss})
    checks += [_clustered(settings, seed), *_limits(settings, seed)]
    return {"checks": pd.DataFrame(checks), "tails": pd.DataFrame(tails)}


def _losses(example: Example, jumps: Jumps, paths: int, seed: int) -> Floats:
    cushions = simulate_jump_cushions(
        example.fund, example.drift, example.volatility, jumps, paths=paths, seed=seed
    )
    return np.maximum(-cushions, 0)


def _risk(example: Example, jumps: Jumps, losses: Floats, target: Target, level: float) -> _Risk:
    if target == "value_at_risk":
        law = loss_distribution(example.fund, example.drift, example.volatility, jumps)
        return _Risk(f"Value at risk at {setting(level)}", law.value_at_risk(level), quantile(losses, level))
    risk = jump_risk(example.fund, example.drift, jumps)
    if target == "probability":
        return _Risk("Probability of a loss", risk.probability, probability(losses > 0))
    return _Risk("Expected loss", risk.expected_loss, mean(losses))


def _limits(settings: JumpLosses, seed: int) -> Iterator[Check]:
    example, level = settings.example, settings.limit_level
    for jumps in settings.jumps:
        case = Case("jump-limits", jumps_name(jumps))
        for number, (target, limit) in enumerate(settings.limits.items()):
            market = example.fund, example.drift, example.volatility
            solved = example.but(multiple=largest_jump_multiple(*market, jumps, target, limit, level=level))
            losses = _losses(solved, jumps, settings.paths, case.seed(seed + number))
            label, exact, estimate = _risk(solved, jumps, losses, target, level)
            yield case.check(f"{label}: multiple {solved.multiple:.3f}", exact, estimate)


def _clustered(settings: JumpLosses, seed: int) -> Check:
    example, case = settings.example, Case("jumps", "Jumps that cluster with Heston's variance")
    model = fit_model(settings.clustered, None, example.trades).model
    assert isinstance(model, Heston)
    estimate = simulate_clustered_losses(example.fund, model, paths=settings.paths, seed=case.seed(seed))
    return case.check("Probability of a loss", clustered_loss_probability(example.fund, model), estimate)
