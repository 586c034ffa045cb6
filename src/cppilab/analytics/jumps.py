"""Gap risk of CPPI traded continuously on a price that jumps (Cont and Tankov, 2009).

A jump J of the log price multiplies the cushion by Y = 1 + m(e^J − 1), so only a jump at or below
ln(1 − 1/m) breaks the floor. `drift` is the total expected return, jumps included.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from cppilab.analytics.fund import (
    Fund,
    check_count,
    check_finite,
    check_not_negative,
    growth,
    mean_growth,
)
from cppilab.analytics.lognormal import breach_depth, breach_level, score
from cppilab.core.arrays import Floats
from cppilab.models.diffusion import draw_jumps, mean_jump
from cppilab.models.spec import Jumps, MertonJumps


class JumpRisk(NamedTuple):
    """The gap risk of a fund. Amounts are at maturity, for a capital of 1."""

    breach_intensity: float
    """λ*, the number a year of jumps that are large enough to break the floor."""
    probability: float
    """That the fund ends at or below its guarantee."""
    expected_shortfall: float
    """E[G − V_T | V_T ≤ G], or 0 where there can be no shortfall."""
    expected_loss: float
    """E[max(G − V_T, 0)]."""


def jump_risk(fund: Fund, drift: float, jumps: Jumps) -> JumpRisk:
    """The probability of loss and the expected loss. The diffusion's volatility plays no part in them.

    P = 1 − exp(−λ*T). With g = λ*·E[−Y | Y ≤ 0] and ψ = m(μ − r) + g, the expected loss is
    C₀e^(rT)·g·(exp(ψT) − 1)/ψ.
    """
    check_finite(drift=drift)
    intensity = breach_intensity(fund.multiple, jumps)
    if isinstance(jumps, MertonJumps):
        depth = breach_depth(fund.multiple, jumps.jump_mean, jumps.jump_volatility)
    else:
        depth = (fund.multiple - 1) * jumps.down_mean / (1 + jumps.down_mean)
    if not intensity:
        return JumpRisk(0.0, 0.0, 0.0, 0.0)
    breaches = intensity * fund.years
    survivors_growth = fund.multiple * (drift - fund.rate) * fund.years + breaches * depth
    loss = fund.cushion * growth(fund.rate * fund.years) * depth * mean_growth(survivors_growth)
    return JumpRisk(intensity, -math.expm1(-breaches), loss / mean_growth(-breaches), loss * breaches)


def simulate_jump_cushions(
    fund: Fund, drift: float, volatility: float, jumps: Jumps, *, paths: int = 200_000, seed: int = 0
) -> Floats:
    """Final cushions V_T − G of independent paths. A negative one is a loss.

    Each path goes from one jump to the next, between which its cushion is lognormal. So trading is truly
    continuous and there is no error from a time step.
    """
    check_count(2, paths=paths)
    log_drift = drift_between_jumps(fund, drift, volatility, jumps)
    rng = np.random.default_rng(seed)
    logs, signs = np.zeros(paths), np.ones(paths)
    running, left = np.arange(paths), np.full(paths, float(fund.years))
    while running.size:
        waits = rng.exponential(1 / jumps.intensity if jumps.intensity else math.inf, running.size)
        spans = np.minimum(waits, left)
        shocks = np.sqrt(spans) * rng.standard_normal(running.size)
        logs[running] += log_drift * spans + fund.multiple * volatility * shocks
        running, left = running[waits < left], (left - waits)[waits < left]
        factors = 1 + fund.multiple * np.expm1(draw_jumps(jumps, rng, running.size))
        with np.errstate(divide="ignore"):
            logs[running] += np.log(np.abs(factors))
        signs[running] = np.sign(factors)
        running, left = running[factors > 0], left[factors > 0]
    logs += fund.rate * fund.years
    growth(float(logs.max()))
    return fund.cushion * signs * np.exp(logs)


def breach_intensity(multiple: float, jumps: Jumps) -> float:
    """λ* = λ·P(J ≤ ln(1 − 1/m))."""
    return jumps.intensity * math.exp(log_jump_distribution(jumps, np.array(breach_level(multiple))))


def log_jump_distribution(jumps: Jumps, levels: Floats) -> Floats:
    """ln P(J ≤ level) for one jump J."""
    if isinstance(jumps, MertonJumps):
        return log_ndtr(score(levels, jumps.jump_mean, jumps.jump_volatility))
    with np.errstate(divide="ignore", over="ignore"):
        down = np.log(jumps.down_probability) + np.minimum(levels, 0) / jumps.down_mean
        up = np.log1p((jumps.down_probability - 1) * np.exp(-np.maximum(levels, 0) / jumps.up_mean))
    return np.where(levels <= 0, down, up)


def drift_between_jumps(fund: Fund, drift: float, volatility: float, jumps: Jumps) -> float:
    """The drift of the discounted cushion's logarithm: m(μ − r − λκ) − m²σ²/2."""
    check_finite(drift=drift)
    check_not_negative(volatility=volatility)
    premium = drift - fund.rate - jumps.intensity * mean_jump(jumps)
    return fund.multiple * premium - (fund.multiple * volatility) ** 2 / 2
