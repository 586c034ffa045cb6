"""Checks on a GARCH-type fit. Optimisers often report success at values that are of no use."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.models.dynamics import Dynamics

MINIMUM_RETURNS = 100


class FitError(InputError):
    """A fit that failed or is absurd, so that a simpler model may take its place."""


def check_dynamics(dynamics: Dynamics, log_returns: Floats) -> Floats:
    """The standardised residuals of the sample, or a `FitError` saying why the fit is absurd."""
    if not 0 <= dynamics.persistence < 0.9999:
        raise FitError(
            f"its persistence is {dynamics.persistence:.4f}, so the variance has no long-run level"
        )
    if np.any(np.abs(np.roots([1, *(-lag for lag in dynamics.lags)])) >= 0.999):
        raise FitError("its autoregressive mean is not stationary")
    means, volatilities = dynamics.filter(log_returns[:, None])
    residuals = (log_returns - means[:-1, 0]) / volatilities[:-1, 0]
    if dynamics.volatility == "egarch":
        # The filter forgets its start only if this derivative shrinks errors on average (Wintenberger, 2013).
        slopes = (
            dynamics.memory - (dynamics.reaction * np.abs(residuals) + dynamics.asymmetry * residuals) / 2
        )
        if dynamics.reaction < 0 or np.log(np.abs(slopes) + 1e-12).mean() >= 0:
            raise FitError("large returns lower its variance, which makes it unstable")
    size = np.sqrt(np.mean(residuals**2))
    if not 0.7 < size < 1.4:
        raise FitError(f"its standardised residuals have a size of {size:.3g} instead of 1")
    return residuals
