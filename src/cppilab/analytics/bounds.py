"""Upper bounds on a constant multiple, from a sample of returns.

The floor holds while no step loses more than 1/m against cash. So m ≤ 1/d, where d is the worst loss, or
a quantile of the largest of n losses (Bertrand and Prigent, 2002; Ben Ameur and Prigent, 2014). Steps are
taken as independent. Laws are fitted to log losses, so that no fitted loss exceeds 100%.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, stats

from cppilab.analytics.fund import check_count, check_positive, check_probability
from cppilab.core.arrays import Floats
from cppilab.models.returns import checked_sample

_FEWEST_POINTS = 20


class Bound(NamedTuple):
    """One method's bound. Where the method fails, `multiple` and `loss` are None and `note` says why."""

    method: str
    multiple: float | None
    """1/loss, and infinite if the method expects no loss."""
    loss: float | None
    """The fall in one step that the multiple just survives."""
    parameters: dict[str, float]
    note: str


class _NoEstimateError(Exception):
    """The sample does not support a method."""


_Quantile = tuple[float, dict[str, float]]


def multiple_bounds(
    returns: Floats,
    steps: int,
    probability: float,
    *,
    cash_growth: float = 1.0,
    block: int = 26,
    tail_share: float = 0.05,
) -> dict[str, Bound]:
    """The largest multiple whose floor breaks within `steps` with at most `probability`, by each method.

    `returns` are simple returns, one a step. The methods are `worst_loss` (which ignores `probability`),
    `empirical`, `normal`, `student`, `gev` on the maxima of `block` steps, and `gpd` on the largest
    `tail_share` of the losses.
    """
    check_count(1, steps=steps, block=block)
    check_probability(probability=probability, tail_share=tail_share)
    check_positive(cash_growth=cash_growth)
    losses = math.log(cash_growth) - np.log1p(checked_sample(returns, 2, "A bound on the multiple"))
    tail = max(-math.expm1(math.log1p(-probability) / steps), math.ulp(0))
    methods: dict[str, Callable[[], _Quantile]] = {
        "worst_loss": lambda: (float(losses.max()), {}),
        "empirical": lambda: _empirical(losses, tail),
        "normal": lambda: _normal(losses, tail),
        "student": lambda: _student(losses, tail),
        "gev": lambda: _block_maxima(losses, tail, block),
        "gpd": lambda: _peaks(losses, tail, tail_share),
    }
    return {name: _bound(name, method, float(losses.max())) for name, method in methods.items()}


def _bound(name: str, method: Callable[[], _Quantile], worst: float) -> Bound:
    try:
        log_loss, parameters = method()
    except _NoEstimateError as reason:
        return Bound(name, None, None, {}, str(reason))
    if log_loss <= 0:
        return Bound(name, math.inf, 0.0, parameters, "no loss is expected at this probability")
    loss = -math.expm1(-log_loss)
    note = "the sample's worst loss would break the floor" if log_loss < worst else ""
    return Bound(name, 1 / loss, loss, parameters, note)


def _empirical(losses: Floats, tail: float) -> _Quantile:
    if losses.size * tail < 1:
        raise _NoEstimateError(f"the quantile lies beyond the sample: it needs {1 / tail:,.0f} returns")
    return float(np.quantile(losses, 1 - tail, method="inverted_cdf")), {}


def _normal(losses: Floats, tail: float) -> _Quantile:
    location, scale = float(losses.mean()), float(losses.std(ddof=1))
    return location + scale * float(stats.norm.isf(tail)), {"location": location, "scale": scale}


def _student(losses: Floats, tail: float) -> _Quantile:
    freedom, location, scale = _fit(stats.t, losses, "returns", 5.0, loc=0.0)
    if freedom <= 1:
        raise _NoEstimateError(f"the fit is absurd: {freedom:.2f} degrees of freedom leave no mean")
    parameters = {"degrees_of_freedom": freedom, "location": location, "scale": scale}
    return float(stats.t.isf(tail, freedom, location, scale)), parameters


def _block_maxima(losses: Floats, tail: float, block: int) -> _Quantile:
    """The generalised extreme value law of the maxima of whole blocks, the latest included."""
    maxima = losses[losses.size % block :].reshape(-1, block).max(axis=1)
    opposite_shape, location, scale = _fit(stats.genextreme, maxima, "blocks", -0.1, loc=-0.4)
    parameters = {"shape": _tail_shape(-opposite_shape), "location": location, "scale": scale}
    block_tail = -math.expm1(block * math.log1p(-tail))
    return float(stats.genextreme.isf(block_tail, opposite_shape, location, scale)), parameters


def _peaks(losses: Floats, tail: float, tail_share: float) -> _Quantile:
    """The generalised Pareto law of the excesses over a threshold."""
    threshold = float(np.quantile(losses, 1 - tail_share))
    excesses = losses[losses > threshold] - threshold
    shape, _, scale = _fit(stats.genpareto, excesses, "losses over the threshold", 0.1, floc=0.0)
    parameters = {"shape": _tail_shape(shape), "threshold": threshold, "scale": scale}
    excess_tail = tail * losses.size / excesses.size
    if excess_tail > 1:
        raise _NoEstimateError("the quantile lies below the threshold: raise tail_share")
    return float(stats.genpareto.isf(excess_tail, shape, threshold, scale)), parameters


def _tail_shape(shape: float) -> float:
    # At −1 and below the likelihood has no maximum; at 1 and above the loss has no mean.
    if not -1 < shape < 1:
        raise _NoEstimateError(f"the fit is absurd: its shape {shape:.2f} is not between −1 and 1")
    return shape


def _fit(law: Any, sample: Floats, points: str, shape: float, **start: float) -> tuple[float, float, float]:
    """Shape, location and scale by maximum likelihood, fitted in standard units."""
    if sample.size < _FEWEST_POINTS:
        raise _NoEstimateError(f"the fit needs {_FEWEST_POINTS} {points}, and has {sample.size}")
    centre, unit = 0.0 if "floc" in start else float(sample.mean()), float(sample.std())
    if unit < 1e-12:
        raise _NoEstimateError(f"the {points} do not vary")
    try:
        shape, location, scale = law.fit(
            (sample - centre) / unit, shape, scale=0.8, optimizer=_minimise, **start
        )
    except stats.FitError:
        raise _NoEstimateError("the fit left the range of its parameters") from None
    if scale < 1e-6:
        raise _NoEstimateError("the fit is absurd: it collapsed on one repeated value")
    return float(shape), centre + unit * float(location), unit * float(scale)


def _minimise(function: Callable[..., float], start: Floats, args: tuple[Any, ...], disp: int) -> Floats:
    """Scipy's own optimiser for fits, except that a failure to converge is not ignored."""
    with np.errstate(all="ignore"):
        result = optimize.minimize(function, start, args, method="Nelder-Mead", options={"maxiter": 1000})
    if not result.success:
        raise _NoEstimateError("the fit did not converge")
    return result.x
