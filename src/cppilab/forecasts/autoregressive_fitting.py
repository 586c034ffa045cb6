"""Fitting the CAViaR and DARE forecasters."""

import math
from statistics import NormalDist

import numpy as np
from scipy import special

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.forecasts.autoregressive import Autoregressive, Form, Recursion
from cppilab.forecasts.forecaster import FittedForecaster
from cppilab.forecasts.recursion_search import search
from cppilab.forecasts.tail import continuous_tail, discrete_tail
from cppilab.models.plausibility import FitError

# A quantile is fitted only where the sample has this many returns beyond it.
_LEAST_HITS = 10
_HIGHEST_LEVEL = 0.25
_TAIL_DEGREES = 4
_DARE_FORMS: tuple[Form, ...] = ("symmetric", "asymmetric", "garch")


def fit_caviar(
    form: Form, log_returns: Floats, level: float, previous: Autoregressive | None
) -> FittedForecaster:
    """Quantile regression. The shortfall follows from the sample's worst returns in units of the quantile."""
    anchor = _anchor(level, len(log_returns))
    recursion = search(form, log_returns, anchor, previous.recursions[0] if previous else None)
    ratios = np.sort(-log_returns / _average([recursion], log_returns))[::-1]
    rate = np.mean(ratios >= 1)
    if not anchor / 3 < rate < anchor * 3:
        raise FitError(f"{rate:.2%} of the sample falls below its {anchor:.2%} quantile")
    beyond = np.maximum(ratios[: math.ceil(anchor * len(ratios))], 1)
    return _finish([recursion], 1, beyond, anchor, level, None)


def fit_dare(log_returns: Floats, level: float, previous: Autoregressive | None) -> FittedForecaster:
    """Dynamic autoregressive expectiles, after Hamidi, Maillet and Prigent (2014), with equal weights.

    The τ-expectile is the level-quantile for the right τ, and the expected shortfall of a return with mean
    0 is then 1 + τ/((1 − 2τ)·level) times it (Taylor, 2008). The search alternates between fitting at τ
    and taking the τ at which the average, stretched to be breached at the right rate, is an expectile.
    """
    anchor = _anchor(level, len(log_returns))
    if previous and previous.expectile:
        expectile, recursions = previous.expectile, list(previous.recursions)
    else:
        expectile, recursions = anchor / 4, []
    for _ in range(1 if previous else 3):
        recursions = [
            search(form, log_returns, anchor, recursions[place] if recursions else None, expectile)
            for place, form in enumerate(_DARE_FORMS)
        ]
        average = _average(recursions, log_returns)
        stretch = -float(np.quantile(log_returns / average, anchor, method="hazen"))
        gaps = log_returns + stretch * average
        expectile = float(np.maximum(-gaps, 0).sum() / np.abs(gaps).sum())
        if not (stretch > 0 and 0 < expectile < 0.45):
            raise FitError(f"no expectile of losses matches its {anchor:.2%} quantile")
    ratio = 1 + expectile / ((1 - 2 * expectile) * anchor)
    return _finish(recursions, stretch, np.array([ratio]), anchor, level, expectile)


def _anchor(level: float, size: int) -> float:
    """The level at which to fit."""
    if level > _HIGHEST_LEVEL:
        raise InputError(
            f"level: CAViaR and DARE model losses, and need at most {_HIGHEST_LEVEL}, not {level}"
        )
    return max(level, _LEAST_HITS / size)


def _average(recursions: list[Recursion], log_returns: Floats) -> Floats:
    return np.mean([recursion.filter(log_returns[:, None])[:-1, 0] for recursion in recursions], axis=0)


def _finish(
    recursions: list[Recursion],
    stretch: float,
    beyond: Floats,
    anchor: float,
    level: float,
    expectile: float | None,
) -> FittedForecaster:
    """`beyond` holds equally likely losses past the fitted quantile, in units of it."""
    normal = NormalDist().inv_cdf(anchor)
    if level == anchor:
        tail, notes = discrete_tail(normal, normal * beyond, np.ones(len(beyond))), []
    else:
        factor = normal / special.stdtrit(_TAIL_DEGREES, anchor)
        tail = continuous_tail(lambda levels: factor * special.stdtrit(_TAIL_DEGREES, levels), level)
        notes = [
            f"The history is too short to show a level of {level:.3g}. The quantile with {_LEAST_HITS} "
            "returns beyond it was fitted, and extended by a Student t tail with "
            f"{_TAIL_DEGREES} degrees of freedom."
        ]
    forecaster = Autoregressive(
        recursions=tuple(recursions), expectile=expectile, scale=-stretch / normal, tail=tail
    )
    return FittedForecaster(forecaster=forecaster, notes=notes)
