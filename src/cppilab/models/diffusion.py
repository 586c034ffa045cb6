"""Geometric Brownian motion, with or without jumps, sampled exactly at each step."""

import math
from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec
from cppilab.models.returns import to_simple
from cppilab.models.shocks import draw_shocks
from cppilab.models.spec import Jumps, KouJumps, MertonJumps


class Diffusion(Spec):
    """ln(S'/S) = (drift − volatility²/2 − λκ)·Δt + volatility·√Δt·Z + the step's jumps.

    λ is the intensity of the jumps and κ = E[exp(jump)] − 1 (Merton, 1976; Kou, 2002).
    """

    kind: Literal["diffusion"] = "diffusion"
    drift: float
    volatility: float
    jumps: Jumps | None = None
    steps_per_year: int

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        years = 1 / self.steps_per_year
        log_returns = draw_shocks(rng, steps, paths)
        log_returns *= self.volatility * math.sqrt(years)
        log_returns += (self.drift - self.volatility**2 / 2) * years
        if self.jumps:
            add_jumps(log_returns, self.jumps, years, rng)
        return to_simple(log_returns)


def mean_jump(jumps: MertonJumps | KouJumps) -> float:
    """κ, the expected simple return of one jump."""
    if isinstance(jumps, MertonJumps):
        return math.expm1(jumps.jump_mean + jumps.jump_volatility**2 / 2)
    down = jumps.down_probability
    return down / (1 + jumps.down_mean) + (1 - down) / (1 - jumps.up_mean) - 1


def draw_jumps(jumps: MertonJumps | KouJumps, rng: np.random.Generator, count: int) -> Floats:
    """The sizes of `count` jumps of the log price."""
    if isinstance(jumps, MertonJumps):
        return rng.normal(jumps.jump_mean, jumps.jump_volatility, count)
    means = np.where(rng.random(count) < jumps.down_probability, -jumps.down_mean, jumps.up_mean)
    return means * rng.standard_exponential(count)


def add_jumps(
    log_returns: Floats, jumps: MertonJumps | KouJumps, years: float, rng: np.random.Generator
) -> None:
    """Add compensated jumps, in place, to steps that each last `years`.

    A Poisson total scattered uniformly gives each step an independent Poisson count, and costs one draw
    for each jump instead of one for each step.
    """
    count = rng.poisson(jumps.intensity * years * log_returns.size)
    sizes = draw_jumps(jumps, rng, count)
    np.add.at(log_returns.reshape(-1), rng.integers(log_returns.size, size=count), sizes)
    log_returns -= jumps.intensity * mean_jump(jumps) * years
