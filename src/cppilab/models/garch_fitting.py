"""Maximum likelihood for the GARCH family, by the arch package."""

import math
import warnings
from typing import Any

import numpy as np
from arch import arch_model
from arch.univariate import GARCH

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.models.bootstrap import CircularBootstrap
from cppilab.models.diagnostics import residual_diagnostics
from cppilab.models.dynamics import Dynamics
from cppilab.models.fit import Diagnostic, Fit, Parameter, PathModel
from cppilab.models.garch import FilteredHistorical, Garch
from cppilab.models.plausibility import MINIMUM_RETURNS, FitError, check_dynamics
from cppilab.models.returns import checked_sample
from cppilab.models.spec import ConditionalSpec

# Each variance model, and whether its long-run level is capped.
_FALLBACKS = [("egarch", False), ("gjr", False), ("gjr", True), ("garch", False), ("garch", True)]
# Paths drift to the long-run variance, which may be this many times the sample's.
_HIGHEST_LONG_RUN = 4
# From arch's names to ours. EGARCH takes those of Ben Ameur and Prigent (2014).
_EGARCH_NAMES = {"omega": "c0", "beta[1]": "d1", "alpha[1]": "gamma", "gamma[1]": "xi", "nu": "nu"}
_GARCH_NAMES = {"omega": "omega", "alpha[1]": "alpha", "gamma[1]": "gamma", "beta[1]": "beta", "nu": "nu"}


class _CappedGarch(GARCH):
    """GARCH or GJR whose long-run variance is at most 1, which is the variance of the scaled sample."""

    def constraints(self) -> Any:
        # The last row says −persistence ≥ −1, and becomes −ω − persistence ≥ −1.
        loadings, limits = super().constraints()
        loadings[-1, 0] = -1
        return loadings, limits


def fit_garch(spec: ConditionalSpec, returns: Floats) -> Fit:
    """Fit the model or, if allowed, the first that works of those after it in `_FALLBACKS`."""
    sample = checked_sample(returns, MINIMUM_RETURNS, spec.label, varying=True)
    notes: list[str] = []
    for volatility, capped in _FALLBACKS[_FALLBACKS.index((spec.volatility, False)) :]:
        attempt = spec.model_copy(update={"volatility": volatility})
        name = attempt.label + (", with the long-run variance held to at most the sample's" if capped else "")
        try:
            return _fit(attempt, np.log1p(sample), capped, [*notes, f"Fell back to {name}."] if notes else [])
        except FitError as error:
            notes.append(f"{name} could not be fitted: {error}.")
        if not spec.fallback:
            raise InputError(f"{notes[0]} Choose a longer sample or another model, or set fallback: true.")
    notes.append("Fell back to the independent bootstrap.")
    return Fit(model=CircularBootstrap(sample=tuple(sample.tolist()), block=1), notes=notes)


def _fit(spec: ConditionalSpec, log_returns: Floats, capped: bool, notes: list[str]) -> Fit:
    unit = float(log_returns.std())
    result, covariance = _maximise(spec, log_returns / unit, capped)
    estimates = _in_plain_units(spec, result.params, covariance, unit)
    value = {key: estimate.value for key, estimate in estimates.items()}
    dynamics = Dynamics(
        volatility=spec.volatility,
        constant=value["Const"],
        lags=tuple(value[f"y[{lag + 1}]"] for lag in range(spec.lags)),
        intercept=value["omega"],
        reaction=value["alpha[1]"],
        asymmetry=value.get("gamma[1]", 0.0),
        memory=value["beta[1]"],
        variance=unit**2,
    )
    residuals = check_dynamics(dynamics, log_returns)[spec.lags :]
    if spec.volatility != "egarch":
        long_run = dynamics.intercept / (1 - dynamics.persistence) / dynamics.variance
        if long_run > _HIGHEST_LONG_RUN:
            raise FitError(f"its long-run variance is {long_run:.3g} times the sample's")
    model: PathModel = (
        Garch(dynamics=dynamics, degrees=value.get("nu"))
        if spec.kind == "garch"
        else FilteredHistorical(dynamics=dynamics, residuals=tuple(residuals.tolist()))
    )
    likelihood = result.loglikelihood - result.nobs * math.log(unit)
    diagnostics = [
        *residual_diagnostics(residuals, spec.lags),
        Diagnostic(name="Persistence", statistic=dynamics.persistence),
        Diagnostic(name="Log-likelihood", statistic=likelihood),
        Diagnostic(name="AIC", statistic=2 * len(value) - 2 * likelihood),
        Diagnostic(name="BIC", statistic=math.log(result.nobs) * len(value) - 2 * likelihood),
    ]
    return Fit(model=model, estimates=list(estimates.values()), diagnostics=diagnostics, notes=notes)


def _maximise(spec: ConditionalSpec, values: Floats, capped: bool) -> tuple[Any, Floats]:
    """The result of arch, and the robust covariance of its estimates (Bollerslev and Wooldridge, 1992)."""
    model = arch_model(
        values,
        mean="ar",
        lags=spec.lags,
        vol="egarch" if spec.volatility == "egarch" else "garch",
        o=int(spec.volatility != "garch"),
        dist=spec.errors,
        rescale=False,
    )
    if capped:
        model.volatility = _CappedGarch(o=int(spec.volatility == "gjr"))
    # Whatever arch would warn of is checked here instead.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            result = model.fit(disp="off", show_warning=False, options={"maxiter": 500})
            covariance = model.compute_param_cov(_off_the_kinks(result))
        except np.linalg.LinAlgError:
            raise FitError("its parameters cannot be told apart on this sample") from None
    if result.convergence_flag or not np.isfinite([result.loglikelihood, *result.params]).all():
        raise FitError("the optimiser did not converge")
    # A constant variance has a log-likelihood of −½·ln(2πe) a return. The margin allows for the start.
    if (
        result.loglikelihood
        < -result.nobs * math.log(2 * math.pi * math.e * values[spec.lags :].var()) / 2 - 2
    ):
        raise FitError("it explains the returns less well than a constant variance")
    return result, covariance


def _off_the_kinks(result: Any) -> Floats:
    """The estimates, with the constant moved by a small part of its error so that no residual is near 0.

    EGARCH's likelihood has a kink wherever a residual is 0, and its maximum often lies on one. A numerical
    Hessian there makes the errors of the mean's parameters several times too small.
    """
    shifts = np.linspace(-2e-3, 2e-3, 41)
    clearances = np.nanmin(np.abs(result.resid[:, None] - shifts), axis=0)
    point = np.array(result.params)
    point[0] += shifts[clearances.argmax()]
    return point


def _in_plain_units(
    spec: ConditionalSpec, fitted: Any, covariance: Floats, unit: float
) -> dict[str, Parameter]:
    """Undo the division of the returns by `unit`, which is an affine map of the parameters."""
    keys = list(fitted.index)
    omega = keys.index("omega")
    matrix, shift = np.eye(len(keys)), np.zeros(len(keys))
    matrix[0, 0] = unit
    if spec.volatility == "egarch":
        shift[omega] = 2 * math.log(unit)
        matrix[omega, keys.index("beta[1]")] = -shift[omega]
    else:
        matrix[omega, omega] = unit**2
    values = matrix @ fitted.to_numpy() + shift
    variances = np.diag(matrix @ covariance @ matrix.T)
    mean_name, names = ("alpha", _EGARCH_NAMES) if spec.volatility == "egarch" else ("phi", _GARCH_NAMES)
    return {
        key: Parameter(
            name=names.get(key, f"{mean_name}{place}"),
            value=values[place],
            error=math.sqrt(variances[place]) if 0 < variances[place] < math.inf else None,
        )
        for place, key in enumerate(keys)
    }
