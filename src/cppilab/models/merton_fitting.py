"""Maximum likelihood for Merton's (1976) jump diffusion."""

import math

import numpy as np
from scipy import optimize, special

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.models.diffusion import Diffusion
from cppilab.models.fit import Diagnostic, Fit, Parameter
from cppilab.models.plausibility import MINIMUM_RETURNS
from cppilab.models.returns import checked_sample
from cppilab.models.spec import MertonJumps

_NAMES = ("drift", "volatility", "intensity", "jump_mean", "jump_volatility")
# For one step, in standard deviations of the sample: the diffusion's mean and deviation, the expected number
# of jumps, and their mean and deviation. The likelihood has no maximum unless the diffusion is kept from 0.
_BOUNDS = np.array([(-5, 5), (0.1, 2), (1e-4, 2), (-30, 30), (0.05, 30)])
_STARTS = ((0, 0.9, 0.02, -1, 3), (0, 0.75, 0.2, -0.3, 1.5), (0, 0.5, 0.8, 0, 1))
_COUNTS = np.arange(16)[:, None]
_ADVICE = "give volatility, intensity, jump_mean and jump_volatility, or choose gbm"


def fit_merton(returns: Floats, steps_per_year: int, drift: float | None) -> Fit:
    """Fit all five parameters. A given `drift` then replaces the fitted one."""
    log_returns = np.log1p(checked_sample(returns, MINIMUM_RETURNS, "fitting the merton model", varying=True))
    unit = float(log_returns.std())
    values = log_returns / unit
    best = min(
        (
            optimize.minimize(_loss, start, args=(values,), method="L-BFGS-B", bounds=_BOUNDS)
            for start in _STARTS
        ),
        key=lambda result: result.fun if result.success else math.inf,
    )
    annual = _annual(best.x, unit, steps_per_year)
    if not best.success or best.x[1] <= _BOUNDS[1, 0] or not -5 <= annual[3] <= 2 or annual[4] > 2:
        raise InputError(f"the merton model has no plausible fit to these returns; {_ADVICE}")

    notes = []
    gain = len(values) * math.log(2 * math.pi * math.e) - 2 * best.fun
    if gain < 3 * math.log(len(values)):
        notes.append(
            "These returns show little sign of jumps (by BIC), so the jump estimates are unreliable."
        )
    errors = _errors(best.x, values, unit, steps_per_year)
    if errors is None:
        notes.append("The estimates have no standard errors: they lie on a bound or on a flat likelihood.")
    estimates = [
        Parameter(name=name, value=annual[place], error=None if errors is None else errors[place])
        for place, name in enumerate(_NAMES)
    ]
    if drift is not None:
        estimates[0] = Parameter(name="drift", value=drift)
    jumps = MertonJumps(intensity=annual[2], jump_mean=annual[3], jump_volatility=annual[4])
    return Fit(
        model=Diffusion(
            drift=estimates[0].value, volatility=annual[1], jumps=jumps, steps_per_year=steps_per_year
        ),
        estimates=estimates,
        diagnostics=[
            Diagnostic(name="Log-likelihood", statistic=-best.fun - len(values) * math.log(unit)),
            Diagnostic(name="Likelihood ratio against no jumps", statistic=gain),
        ],
        notes=notes,
    )


def _log_densities(parameters: Floats, values: Floats) -> Floats:
    """Given the number of jumps, which is Poisson, a log return is normal."""
    mean, deviation, rate, jump_mean, jump_deviation = parameters
    variances = deviation**2 + _COUNTS * jump_deviation**2
    weights = (
        _COUNTS * math.log(rate) - rate - special.gammaln(_COUNTS + 1) - np.log(2 * math.pi * variances) / 2
    )
    terms = weights - (values - mean - _COUNTS * jump_mean) ** 2 / (2 * variances)
    top = terms.max(axis=0)
    return top + np.log(np.exp(terms - top).sum(axis=0))


def _loss(parameters: Floats, values: Floats) -> float:
    return -_log_densities(parameters, values).sum()


def _annual(parameters: Floats, unit: float, steps_per_year: int) -> Floats:
    mean, deviation, rate, jump_mean, jump_deviation = parameters * (unit, unit, 1, unit, unit)
    drift = mean + deviation**2 / 2 + rate * np.expm1(jump_mean + jump_deviation**2 / 2)
    scales = (steps_per_year, math.sqrt(steps_per_year), steps_per_year, 1, 1)
    return np.array([drift, deviation, rate, jump_mean, jump_deviation]) * scales


def _errors(parameters: Floats, values: Floats, unit: float, steps_per_year: int) -> Floats | None:
    """Standard errors from the outer product of the scores, and the delta method."""
    scores = optimize.approx_fprime(parameters, _log_densities, 1e-7, values)
    information = scores.T @ scores
    if np.isclose(parameters[:, None], _BOUNDS).any() or np.linalg.cond(information) > 1e10:
        return None
    slopes = optimize.approx_fprime(parameters, _annual, 1e-7, unit, steps_per_year)
    return np.sqrt(np.diag(slopes @ np.linalg.solve(information, slopes.T)))
