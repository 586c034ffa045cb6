"""Section 3.3: paths with jumps and stochastic volatility, and the gaps left by ever more trading."""

import math

import numpy as np
import pandas as pd

from cppilab.analytics.jumps import jump_risk
from cppilab.measures.estimate import mean
from cppilab.models.diffusion import Diffusion, mean_jump
from cppilab.models.fitting import fit_model
from cppilab.models.heston import Heston
from cppilab.models.spec import MertonJumps
from cppilab.models.streams import draw_paths
from cppilab.papers.mancinelli_review.experiments.example import Case, measure
from cppilab.papers.mancinelli_review.settings import JumpPaths


def run(settings: JumpPaths, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`checks`, and `gaps`: the shortfalls by `model` and `interval`."""
    example, checks, gaps = settings.example, [], []
    for spec in settings.models:
        case, model = Case("paths", spec.label), fit_model(spec, None, example.trades).model
        assert isinstance(model, Diffusion | Heston)
        returns = draw_paths(model, case.seed(seed), example.steps, settings.paths)
        prices = np.prod(1 + returns, axis=0)
        checks += [
            case.check("Mean final price", math.exp(model.drift * example.years), mean(prices)),
            case.check("Mean log return", _mean_log_return(model, example.years), mean(np.log(prices))),
        ]
        limit = jump_risk(example.fund, model.drift, model.jumps).probability if model.jumps else 0.0
        for interval in settings.intervals:
            hits = int(measure("shortfall", example, returns, rebalance_every=interval).sum())
            gaps.append({"model": spec.label, "interval": interval, "hits": hits, "continuous": limit})
    return {"checks": pd.DataFrame(checks), "gaps": pd.DataFrame(gaps)}


def _mean_log_return(model: Diffusion | Heston, years: float) -> float:
    """(μ + λ(E[J] − κ))T, less half the mean of the integrated variance."""
    variance = model.volatility**2 * years
    if isinstance(model, Heston):
        level, memory = model.long_run_volatility**2, -math.expm1(-model.reversion * years) / model.reversion
        variance = level * years + (model.volatility**2 - level) * memory
    drag = 0.0
    if jumps := model.jumps:
        if isinstance(jumps, MertonJumps):
            size = jumps.jump_mean
        else:
            size = jumps.up_mean - jumps.down_probability * (jumps.up_mean + jumps.down_mean)
        drag = jumps.intensity * (mean_jump(jumps) - size)
    return (model.drift - drag) * years - variance / 2
