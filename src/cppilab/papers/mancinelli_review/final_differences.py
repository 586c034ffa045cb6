"""Paired differences between two funds' final values, for the claims that the engine's measures miss."""

import math

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.measures.estimate import Estimate, mean

_UNDEFINED = Estimate(math.nan, math.nan)


def final_difference(
    measure: str, finals: pd.DataFrame, pair: tuple[str, str], guarantee: float, cash: float
) -> Estimate:
    """The first of `pair` less the second. `finals[""]` is the asset, and `cash` the final value of cash."""
    first, second = (finals[name].to_numpy() for name in pair)
    if measure == "loss":
        return mean(np.maximum(guarantee - first, 0) - np.maximum(guarantee - second, 0))
    if measure in ("rising", "falling"):
        gains = (first - second)[(finals[""].to_numpy() > cash) == (measure == "rising")]
        return mean(gains) if gains.size > 1 else _UNDEFINED
    terms = {"final_sharpe": _sharpe_terms, "final_omega": _omega_terms}[measure]
    with np.errstate(divide="ignore", invalid="ignore"):
        return mean(terms(first - cash) - terms(second - cash))


def _sharpe_terms(excess: Floats) -> Floats:
    """The ratio plus each path's influence on it, so that their mean has the delta method's error."""
    ratio, scores = excess.mean() / excess.std(), (excess - excess.mean()) / excess.std()
    return ratio + scores - ratio * (scores**2 - 1) / 2


def _omega_terms(excess: Floats) -> Floats:
    """The same for the mean gain over the mean loss."""
    gains, losses = np.maximum(excess, 0), np.maximum(-excess, 0)
    ratio = gains.mean() / losses.mean()
    return ratio + (gains - ratio * losses) / losses.mean()
