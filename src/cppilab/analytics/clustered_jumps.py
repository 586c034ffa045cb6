"""The probability of a loss when jumps come faster as the variance rises (after Cont and Tankov, 2009).

The variance v follows Heston's equation, with the long-run level θ, and jumps arrive at the rate λv/θ.
Given the path of v, breaches are then a Poisson process. The fund trades continuously.
"""

import math

import numpy as np

from cppilab.analytics.fund import Fund, check_count
from cppilab.analytics.jumps import breach_intensity
from cppilab.measures.distribution import probability
from cppilab.measures.estimate import Estimate
from cppilab.models.diffusion import draw_jumps
from cppilab.models.heston import Heston


def clustered_loss_probability(fund: Fund, model: Heston) -> float:
    """1 − E[exp(−(λ*/θ)∫v dt)], by the bond price of Cox, Ingersoll and Ross (1985)."""
    level, speed, noise = model.long_run_volatility**2, model.reversion, model.volatility_of_variance**2
    rate = breach_intensity(fund.multiple, model.jumps) / level if model.jumps else 0.0
    root = math.sqrt(speed**2 + 2 * noise * rate)
    excess = 2 * noise * rate / (root + speed)  # root − speed, with no cancellation
    span = -math.expm1(-root * fund.years) / root
    constant = speed * level / noise * (excess * fund.years + 2 * math.log1p(-excess * span / 2))
    return -math.expm1(-constant - model.volatility**2 * rate * span / (1 - excess * span / 2))


def simulate_clustered_losses(fund: Fund, model: Heston, *, paths: int = 100_000, seed: int = 0) -> Estimate:
    """The same probability, from exact draws of the variance at the model's steps and of every jump."""
    check_count(2, paths=paths)
    if model.jumps is None:
        return Estimate(0.0, 0.0)
    rng = np.random.default_rng(seed)
    level, steps = model.long_run_volatility**2, math.ceil(fund.years * model.steps_per_year)
    decay = math.exp(-model.reversion * fund.years / steps)
    scale = model.volatility_of_variance**2 * (1 - decay) / (4 * model.reversion)
    variance, total = np.full(paths, model.volatility**2), np.zeros(paths)
    for _ in range(steps):
        later = scale * rng.noncentral_chisquare(level * (1 - decay) / scale, variance * decay / scale)
        total += (variance + later) / 2 * fund.years / steps
        variance = later
    owners = np.repeat(np.arange(paths), rng.poisson(model.jumps.intensity * total / level))
    breaking = fund.multiple * np.expm1(draw_jumps(model.jumps, rng, owners.size)) <= -1
    return probability(np.bincount(owners[breaking], minlength=paths) > 0)
