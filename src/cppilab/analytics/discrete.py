"""CPPI traded at equally spaced dates on a geometric Brownian motion (Balder, Brandl and Mahayni, 2009).

`steps` is the number of periods to maturity, and the fund trades at the start of each.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from cppilab.analytics.fund import (
    Fund,
    check_count,
    check_finite,
    check_not_negative,
    check_positive,
    check_probability,
    growth,
    mean_growth,
)
from cppilab.analytics.lognormal import breach_depth, breach_level, score
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.measures.estimate import Estimate, mean

_MOST_REBALANCINGS = 1_000_000
_BLOCK = 1_000_000


class DiscreteRisk(NamedTuple):
    """The gap risk of a fund. Amounts are at maturity, for a capital of 1."""

    local_probability: float
    """That one step breaks a floor which held until then."""
    probability: float
    """That the fund ends at or below its guarantee."""
    expected_shortfall: float
    """E[G − V_T | V_T ≤ G], or 0 where there can be no shortfall."""
    expected_loss: float
    """E[max(G − V_T, 0)]."""
    mean: float
    """E[V_T], before the guarantor makes up any shortfall."""


def discrete_risk(fund: Fund, drift: float, volatility: float, steps: int) -> DiscreteRisk:
    """Shortfall probabilities, expected shortfall and mean final value.

    A step multiplies the discounted cushion by Y. With g = E[max(−Y, 0)], E₁ = E[Y] + g and
    A = 1 + E₁ + … + E₁ⁿ⁻¹, the expected loss is C₀e^(rT)·g·A and the mean is G + C₀e^(rT)(1 + (E[Y] − 1)A).
    """
    log_mean, deviation = _step_law(fund, drift, volatility, steps)
    z = _breach_score(fund.multiple, log_mean, deviation, 1.0, steps)
    local, probability = float(ndtr(z)), float(_any_breach(z, steps))
    depth = breach_depth(fund.multiple, log_mean, deviation)
    premium = (drift - fund.rate) * fund.years / steps
    gain = fund.multiple * premium * mean_growth(premium)
    alive = _geometric_sum(gain + local * depth, steps)
    cushion = fund.cushion * growth(fund.rate * fund.years)
    share = local / probability if local > 1e-300 else 1 / steps
    return DiscreteRisk(
        local_probability=local,
        probability=probability,
        expected_shortfall=cushion * depth * alive * share,
        expected_loss=cushion * depth * alive * local,
        mean=fund.guarantee + cushion * (1 + gain * alive),
    )


def gap_probability(
    multiple: float, log_mean: float, log_deviation: float, cash_growth: float, steps: int
) -> float:
    """1 − (1 − N(z))ⁿ with z = (ln(1 − 1/m) + ln(cash_growth) − log_mean)/log_deviation.

    It is the probability that any of n steps breaks the floor (Ben Ameur and Prigent, 2014), when a step's
    log return is normal and cash is multiplied by `cash_growth` a step (1.001 for 0.1%).
    """
    return float(_any_breach(_breach_score(multiple, log_mean, log_deviation, cash_growth, steps), steps))


def simulate_gap_probability(
    multiple: float,
    log_mean: float,
    log_deviation: float,
    cash_growth: float,
    steps: int,
    *,
    draws: int = 1_000_000,
    seed: int = 0,
) -> Estimate:
    """`gap_probability` by importance sampling, on about `draws` steps in all and at least 200 paths.

    Along each path, every step that starts above the floor is also tried with its mean moved down to the
    breach level, and a breach counts with its likelihood ratio. Neither the normal distribution function
    nor the compounding formula is used, and the relative error grows only as the root of |z|.
    """
    check_count(1, draws=draws)
    z = _breach_score(multiple, log_mean, log_deviation, cash_growth, steps)
    if z < -40:  # N(z) is below the smallest float
        return Estimate(0.0, 0.0)
    shift = min(z, 0.0)
    rng = np.random.default_rng(seed)
    paths, block = max(draws // steps, 200), max(_BLOCK // steps, 1)
    totals = []
    for start in range(0, paths, block):
        shocks = rng.standard_normal((min(block, paths - start), steps))
        counted = shocks + shift <= z
        counted[:, 1:] &= np.logical_and.accumulate(shocks[:, :-1] > z, axis=1)
        totals.append(np.sum(counted * np.exp(-shift * shocks), axis=1))
    # The ratio's constant factor comes last, or the squares behind the error would underflow.
    value, error = mean(np.concatenate(totals))
    scale = math.exp(-(shift**2) / 2)
    return Estimate(value * scale, error * scale)


def largest_multiple(fund: Fund, drift: float, volatility: float, steps: int, probability: float) -> float:
    """The multiple, in place of the fund's own, at which the shortfall probability is `probability`.

    It is 1/(1 − exp(a + s·N⁻¹(p))) with p = 1 − (1 − P)^(1/n), and infinite if every multiple meets P.
    """
    check_probability(probability=probability)
    log_mean, deviation = _step_law(fund, drift, volatility, steps)
    local = max(-math.expm1(math.log1p(-probability) / steps), math.ulp(0))
    level = log_mean + deviation * float(ndtri(local))
    return -1 / math.expm1(level) if level < 0 else math.inf


def fewest_rebalancings(fund: Fund, drift: float, volatility: float, probability: float) -> int:
    """The fewest steps from which on the shortfall probability stays at or below `probability`.

    The probability first rises with the number of steps and then falls. A few steps before the rise may
    meet the target too: they are passed over, since trading more often would then break it.
    """
    check_probability(probability=probability)
    log_mean, deviation = _step_law(fund, drift, volatility, 1)
    counts = np.arange(1.0, _MOST_REBALANCINGS + 1)
    z = score(breach_level(fund.multiple), log_mean / counts, deviation / np.sqrt(counts))
    too_few = int(np.max(counts, where=_any_breach(z, counts) > probability, initial=0))
    if too_few == _MOST_REBALANCINGS:
        raise InputError(f"probability: {probability:g} needs more than {_MOST_REBALANCINGS:,} rebalancings")
    return too_few + 1


def _step_law(fund: Fund, drift: float, volatility: float, steps: int) -> tuple[float, float]:
    """The mean and deviation of a step's log return over cash."""
    check_finite(drift=drift)
    check_not_negative(volatility=volatility)
    check_count(1, steps=steps)
    interval = fund.years / steps
    return (drift - fund.rate - volatility**2 / 2) * interval, volatility * math.sqrt(interval)


def _breach_score(
    multiple: float, log_mean: float, log_deviation: float, cash_growth: float, steps: int
) -> float:
    check_not_negative(multiple=multiple, log_deviation=log_deviation)
    check_finite(log_mean=log_mean)
    check_positive(cash_growth=cash_growth)
    check_count(1, steps=steps)
    return float(score(breach_level(multiple), log_mean - math.log(cash_growth), log_deviation))


def _any_breach(z: float | Floats, steps: int | Floats) -> Floats:
    return np.abs(np.expm1(steps * log_ndtr(-z)))


def _geometric_sum(change: float, terms: int) -> float:
    """1 + x + … + xⁿ⁻¹ for x = 1 + `change`, accurate near x = 1."""
    if change <= -1:
        return 1.0
    log_ratio = math.log1p(change)
    return terms * mean_growth(terms * log_ratio) / mean_growth(log_ratio)
