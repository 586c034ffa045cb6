"""The conditional mean and variance of log returns: run forwards to draw paths, or along given returns."""

import math

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, jitted
from cppilab.core.spec import Spec
from cppilab.models.spec import VolatilityKind

# The variance stays within this factor of the sample's. EGARCH with heavy tails has no finite moments.
_VARIANCE_RANGE = 1000.0
_LOG_RANGE = math.log(_VARIANCE_RANGE)
_MEAN_ABSOLUTE = math.sqrt(2 / math.pi)
_EXPONENTIAL_SERIES = tuple(1 / math.factorial(power) for power in range(11, -1, -1))

_Terms = tuple[float, float, float, float, float]


class Dynamics(Spec):
    """y(t) = constant + Σ lags[i]·y(t−1−i) + e(t), with e = σ·z, in plain units for one step.

    GARCH and GJR (Bollerslev, 1986; Glosten, Jagannathan and Runkle, 1993):
        σ'² = intercept + (reaction + asymmetry·[e < 0])·e² + memory·σ²
    EGARCH (Nelson, 1991):
        ln σ'² = intercept + reaction·(|z| − √(2/π)) + asymmetry·z + memory·ln σ²
    Every path starts at the sample's `variance`, with past returns at their long-run mean.
    """

    volatility: VolatilityKind
    constant: float
    lags: tuple[float, ...]
    intercept: float
    reaction: float
    asymmetry: float
    memory: float
    variance: float

    @property
    def persistence(self) -> float:
        """The share of a shock to the variance, or to its logarithm, that is left one step later."""
        return self.memory + (0 if self.volatility == "egarch" else self.reaction + self.asymmetry / 2)

    def simulate(self, shocks: Floats) -> Floats:
        """The log returns that standardised shocks, of shape (steps, paths), give. Overwrites the shocks."""
        _scale_shocks(self.volatility == "egarch", self._terms(), self._states(shocks), shocks)
        _add_means(self._levels(len(shocks)), np.array(self.lags, dtype=np.float64), shocks)
        return shocks

    def filter(self, log_returns: Floats) -> tuple[Floats, Floats]:
        """The mean and volatility of each return and of one more, each given the returns before it."""
        means, volatilities = (np.empty((len(log_returns) + 1, log_returns.shape[1])) for _ in range(2))
        means[:] = self._levels(len(means))
        for lag, weight in enumerate(self.lags[: len(log_returns)], 1):
            means[lag:] += np.multiply(weight, log_returns[: len(means) - lag], out=volatilities[lag:])
        terms, states = self._terms(), self._states(log_returns)
        volatilities[0] = terms[4]
        _filter_volatilities(self.volatility == "egarch", terms, states, log_returns, means, volatilities)
        return means, volatilities

    def _levels(self, steps: int) -> Floats:
        """For each step: the constant, plus the lags that reach back before the first."""
        levels = np.full((steps, 1), self.constant)
        for step in range(min(len(self.lags), steps)):
            levels[step] *= 1 + sum(self.lags[step:]) / (1 - sum(self.lags))
        return levels

    def _states(self, values: Floats) -> Floats:
        """Each path's first. Made here, since numba takes a second to compile what makes or slices an array."""
        return np.full(values.shape[1], 0.0 if self.volatility == "egarch" else 1.0)

    def _terms(self) -> _Terms:
        """The recursion of the state: σ²/variance, or its logarithm for EGARCH."""
        if self.volatility == "egarch":
            shift = (1 - self.memory) * math.log(self.variance) + self.reaction * _MEAN_ABSOLUTE
            intercept = self.intercept - shift
        else:
            intercept = self.intercept / self.variance
        return intercept, self.reaction, self.asymmetry, self.memory, math.sqrt(self.variance)


@jitted
def _advance(exponential: bool, terms: _Terms, state: float, shock: float) -> float:
    intercept, reaction, asymmetry, memory, _ = terms
    if exponential:
        state = intercept + reaction * abs(shock) + asymmetry * shock + memory * state
        return min(max(state, -_LOG_RANGE), _LOG_RANGE)
    state = intercept + (reaction * shock**2 + asymmetry * min(shock, 0.0) ** 2 + memory) * state
    return min(max(state, 1 / _VARIANCE_RANGE), _VARIANCE_RANGE)


@jitted
def _volatility(exponential: bool, terms: _Terms, state: float) -> float:
    if not exponential:
        return terms[4] * math.sqrt(state)
    # exp(state/2) as a series to the 16th power: within 1e-14 on the state's range, and it vectorises.
    root = 0.0
    for coefficient in _EXPONENTIAL_SERIES:
        root = root * (state / 32) + coefficient
    return terms[4] * root**16


@compiled
def _scale_shocks(exponential: bool, terms: _Terms, states: Floats, shocks: Floats) -> None:
    for step in range(len(shocks)):
        for path in range(len(states)):
            shock, state = shocks[step, path], states[path]
            shocks[step, path] = shock * _volatility(exponential, terms, state)
            states[path] = _advance(exponential, terms, state, shock)


@compiled
def _filter_volatilities(
    exponential: bool, terms: _Terms, states: Floats, log_returns: Floats, means: Floats, volatilities: Floats
) -> None:
    for step in range(len(log_returns)):
        for path in range(len(states)):
            shock = (log_returns[step, path] - means[step, path]) / volatilities[step, path]
            states[path] = _advance(exponential, terms, states[path], shock)
        for path in range(len(states)):
            volatilities[step + 1, path] = _volatility(exponential, terms, states[path])


@compiled
def _add_means(levels: Floats, lags: Floats, values: Floats) -> None:
    for step in range(len(values)):
        level, row = levels[step, 0], values[step]
        for path in range(len(row)):
            row[path] += level
        for lag in range(min(step, len(lags))):
            weight, past = lags[lag], values[step - 1 - lag]
            for path in range(len(row)):
                row[path] += weight * past[path]
