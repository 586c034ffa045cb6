"""Maximum likelihood for the GARCH-t and EGARCH forecasters.

The likelihood runs through the forecaster's own compiled filter. Unlike arch, this loads at once and
searches inside bounds that keep the variance stationary, which suits a backtest's many refits.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from cppilab.core.arrays import Floats
from cppilab.forecasts.forecaster import FittedForecaster
from cppilab.forecasts.parametric import Conditional
from cppilab.forecasts.tail import continuous_tail, normal_tail
from cppilab.models.dynamics import Dynamics
from cppilab.models.plausibility import FitError, check_dynamics

_Bounds = list[tuple[float, float]]


def fit_garch_t(log_returns: Floats, level: float, previous: Conditional | None) -> FittedForecaster:
    """A constant mean, GARCH(1,1) and Student t errors (Bollerslev, 1987)."""
    variance = float(log_returns.var())

    def build(point: Floats) -> tuple[Dynamics, float]:
        mean, intercept, persistence, share, inverse_degrees = point.tolist()
        dynamics = Dynamics(
            volatility="garch",
            constant=mean * math.sqrt(variance),
            lags=(),
            intercept=intercept * variance,
            reaction=persistence * share,
            asymmetry=0,
            memory=persistence * (1 - share),
            variance=variance,
        )
        return dynamics, 1 / inverse_degrees

    start = [log_returns.mean() / math.sqrt(variance), 0.05, 0.95, 0.1, 0.125]
    if previous and previous.degrees:
        old = previous.dynamics
        start[1:] = (
            old.intercept / variance,
            old.persistence,
            old.reaction / old.persistence,
            1 / previous.degrees,
        )
    bounds = [(-5, 5), (1e-4, 3), (0.01, 0.999), (0, 1), (0.005, 0.4)]
    dynamics, degrees = build(_maximise(build, start, bounds, log_returns))
    check_dynamics(dynamics, log_returns)
    tail = continuous_tail(
        lambda levels: special.stdtrit(degrees, levels) * math.sqrt(1 - 2 / degrees), level
    )
    return FittedForecaster(forecaster=Conditional(dynamics=dynamics, degrees=degrees, tail=tail))


def fit_egarch(log_returns: Floats, level: float, previous: Conditional | None) -> FittedForecaster:
    """An AR(1) mean, EGARCH(1,1) and normal errors (Ben Ameur and Prigent, 2014).

    The search is over the slopes of the log variance after a rise, γ + ξ, and after a fall, γ − ξ. If the
    free estimate is unstable, it is repeated with neither slope below 0.
    """
    variance = float(log_returns.var())

    def build(point: Floats) -> tuple[Dynamics, None]:
        mean, lag, intercept, memory, rise, fall = point.tolist()
        dynamics = Dynamics(
            volatility="egarch",
            constant=mean * math.sqrt(variance),
            lags=(lag,),
            intercept=intercept + (1 - memory) * math.log(variance),
            reaction=(rise + fall) / 2,
            asymmetry=(rise - fall) / 2,
            memory=memory,
            variance=variance,
        )
        return dynamics, None

    start = [log_returns.mean() / math.sqrt(variance), 0, 0, 0.95, 0.1, 0.25]
    if previous:
        old = previous.dynamics
        intercept = old.intercept - (1 - old.memory) * math.log(variance)
        start[1:] = (
            old.lags[0],
            intercept,
            old.memory,
            old.reaction + old.asymmetry,
            old.reaction - old.asymmetry,
        )

    def fit(least_slope: float, notes: list[str]) -> FittedForecaster:
        bounds = [(-5, 5), (-0.95, 0.95), (-2, 2), (0, 0.999), (least_slope, 2), (least_slope, 2)]
        dynamics, _ = build(_maximise(build, start, bounds, log_returns))
        check_dynamics(dynamics, log_returns)
        # Such a fit can look sound on its sample, and then forecast almost no risk after a run of rises.
        if abs(dynamics.asymmetry) > 1.5 * dynamics.reaction:
            raise FitError("returns of one sign lower its variance too much")
        return FittedForecaster(
            forecaster=Conditional(dynamics=dynamics, tail=normal_tail(level)), notes=notes
        )

    try:
        return fit(-0.5, [])
    except FitError:
        return fit(0, ["The free EGARCH estimate was unstable, so it was restricted to γ ≥ |ξ|."])


def _maximise(
    build: Callable[[Floats], tuple[Dynamics, float | None]],
    start: list[float],
    bounds: _Bounds,
    log_returns: Floats,
) -> Floats:
    column = log_returns[:, None]

    def loss(point: Floats) -> float:
        """Minus the mean log-likelihood, up to a constant."""
        dynamics, degrees = build(point)
        means, volatilities = dynamics.filter(column)
        squares = np.square((column - means[:-1]) / volatilities[:-1])
        total = np.log(volatilities[:-1]).sum() / len(column) - math.log(dynamics.variance) / 2
        if degrees is None:
            return total + squares.mean() / 2
        constant = math.lgamma(degrees / 2) - math.lgamma((degrees + 1) / 2) + math.log(degrees - 2) / 2
        return total + constant + (degrees + 1) / 2 * np.log1p(squares / (degrees - 2)).mean()

    result = optimize.minimize(
        loss, np.clip(start, *np.transpose(bounds)), method="SLSQP", bounds=bounds, options={"ftol": 1e-9}
    )
    if not result.success:
        raise FitError("the optimiser did not converge")
    return result.x
