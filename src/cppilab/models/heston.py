"""Heston's (1993) stochastic volatility, by Andersen's (2008) quadratic-exponential scheme."""

import math
from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, jitted
from cppilab.core.spec import Spec
from cppilab.models.diffusion import add_jumps
from cppilab.models.returns import to_simple
from cppilab.models.shocks import draw_shocks
from cppilab.models.spec import Jumps


class Heston(Spec):
    """The model of `HestonSpec`, with every parameter settled.

    The variance never goes below zero, and Andersen's martingale correction makes the expected return of
    each step exact.
    """

    kind: Literal["heston"] = "heston"
    drift: float
    volatility: float
    long_run_volatility: float
    reversion: float
    volatility_of_variance: float
    correlation: float
    jumps: Jumps | None = None
    substeps: int
    steps_per_year: int

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        years = 1 / self.steps_per_year
        parameters = (
            self.long_run_volatility**2,
            self.reversion,
            self.volatility_of_variance,
            self.correlation,
        )
        log_returns = draw_shocks(rng, steps, paths)
        _evolve(rng, parameters, self.volatility**2, years / self.substeps, self.substeps, log_returns)
        log_returns += self.drift * years
        if self.jumps:
            add_jumps(log_returns, self.jumps, years, rng)
        return to_simple(log_returns)


@compiled
def _evolve(
    rng: np.random.Generator,
    parameters: tuple[float, float, float, float],
    start: float,
    years: float,
    substeps: int,
    values: Floats,
) -> None:
    """Turn the price's own shocks in `values` into log returns with an expected simple return of 0.

    Given the variances, the price's own shocks over the substeps add up to one normal variable.
    """
    long_run, reversion, noise, correlation = parameters
    decay = math.exp(-reversion * years)
    exposure = correlation / noise + years / 2 * (reversion * correlation / noise - correlation**2 / 2)
    spread = noise**2 * (1 - decay) / reversion
    paths = values.shape[1]
    variances, shocks = np.full(paths, start), np.empty(paths)
    for step in range(len(values)):
        own, linked = np.zeros(paths), np.zeros(paths)
        for _ in range(substeps):
            for path in range(paths):
                shocks[path] = rng.standard_normal()
            for path in range(paths):
                old = variances[path]
                mean = long_run + (old - long_run) * decay
                ratio = spread * (old * decay + long_run * (1 - decay) / 2) / mean**2
                new, log_moment = _next_variance(mean, ratio, shocks[path], exposure)
                linked[path] += exposure * new - log_moment
                own[path] += (1 - correlation**2) * years * (old + new) / 2
                variances[path] = new
        for path in range(paths):
            values[step, path] = linked[path] - own[path] / 2 + math.sqrt(own[path]) * values[step, path]


@jitted
def _next_variance(mean: float, ratio: float, shock: float, exposure: float) -> tuple[float, float]:
    """A draw v with this mean and ratio of variance to squared mean, and ln E[exp(exposure·v)]."""
    if ratio <= 1.5:
        inverse = 2 / ratio
        centre = inverse - 1 + math.sqrt(inverse * (inverse - 1))
        scale = mean / (1 + centre)
        rest = 1 - 2 * exposure * scale
        return scale * (math.sqrt(centre) + shock) ** 2, exposure * centre * scale / rest - math.log(rest) / 2
    positive = 2 / (ratio + 1)
    rate = positive / mean
    above = math.erfc(shock / math.sqrt(2)) / 2
    variance = math.log(positive / above) / rate if above < positive else 0.0
    return variance, math.log(1 - positive + positive * rate / (rate - exposure))
