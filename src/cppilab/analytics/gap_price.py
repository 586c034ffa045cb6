"""The price of the guarantee in closed form: options struck at it, and the issuer's fair fee.

Under the pricing measure the discounted cushion is a martingale. So the put at the guarantee is C₀γ and
the call is C₀(1 + γ), for one number γ. `steps=None` means continuous trading.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, ndtr, xlogy

from cppilab.analytics.fund import Fund, check_count, check_not_negative, growth, mean_growth
from cppilab.analytics.jumps import jump_risk
from cppilab.analytics.lognormal import breach_depth, breach_level, score
from cppilab.core.errors import InputError
from cppilab.models.diffusion import mean_jump
from cppilab.models.spec import Jumps, MertonJumps

_BUMP = 1e-5


class GuaranteeOptions(NamedTuple):
    """Today's prices of options on the fund that are struck at its guarantee."""

    call: float
    put: float


class GapFee(NamedTuple):
    """Three ways for the issuer to be paid exactly what the guarantee is worth."""

    up_front: float
    """Paid today on top of the capital, as a share of it."""
    deducted: float
    """Taken today out of the capital. It is lower, as it shrinks the cushion and so the risk."""
    running: float
    """A yearly rate on the fund's value, taken continuously, with the floor raised to provide for it."""


def guarantee_options(
    fund: Fund, volatility: float, steps: int | None, jumps: Jumps | None = None
) -> GuaranteeOptions:
    """The call is C₀[mN(s₁) − (m − 1)N(s₂)]ⁿ (Escobar, Kiechle, Seco and Zagst, 2011).

    With Merton's jumps the bracket is a Poisson mixture of such terms. With continuous trading and either
    kind of jumps the call is C₀·exp(λT·E[max(−Y, 0)]).
    """
    put = fund.cushion * _gap_ratio(fund, volatility, steps, jumps)
    return GuaranteeOptions(fund.cushion + put, put)


def guarantee_greeks(
    fund: Fund, volatility: float, steps: int | None, jumps: Jumps | None = None
) -> dict[str, float]:
    """The price and sensitivities of the call struck at the guarantee, as `options.Greeks` defines them.

    The call is (V − F₀)(1 + γ), and γ depends on neither V nor r. So gamma is 0, and only γ's slopes in
    σ and T are taken by differences.
    """
    ratio = _gap_ratio(fund, volatility, steps, jumps)
    low, high = max(volatility - _BUMP, 0), volatility + _BUMP
    calmer, wilder = (_gap_ratio(fund, each, steps, jumps) for each in (low, high))
    shorter, longer = (
        _gap_ratio(replace(fund, guarantee=0, years=fund.years * factor), volatility, steps, jumps)
        for factor in (1 - _BUMP, 1 + _BUMP)
    )
    ageing = fund.cushion * (longer - shorter) / (2 * _BUMP * fund.years)
    return {
        "price": fund.cushion * (1 + ratio),
        "delta": 1 + ratio,
        "gamma": 0.0,
        "vega": fund.cushion * (wilder - calmer) / (high - low),
        "rho": fund.years * fund.floor * (1 + ratio),
        "theta": -fund.rate * fund.floor * (1 + ratio) - ageing,
    }


def gap_fee(fund: Fund, volatility: float, steps: int | None, jumps: Jumps | None = None) -> GapFee:
    """The fees whose value equals that of the shortfall which the issuer makes up.

    A fee worth u taken from the fund leaves the cushion C₀ − u, so u = (C₀ − u)γ. A running fee f is
    worth u = 1 − exp(−fT).
    """
    ratio = _gap_ratio(fund, volatility, steps, jumps)
    running = (math.log1p(ratio) - math.log1p(fund.floor * ratio)) / fund.years
    return GapFee(fund.cushion * ratio, fund.cushion * ratio / (1 + ratio), running)


def step_mixture(volatility: float, interval: float, jumps: Jumps | None) -> list[tuple[float, float, float]]:
    """A step's discounted log return under the pricing measure, as normal laws: weight, mean, deviation."""
    variance = volatility**2 * interval
    if jumps is None:
        return [(1.0, -variance / 2, math.sqrt(variance))]
    if not isinstance(jumps, MertonJumps):
        raise InputError("jumps: between trading dates this formula needs Merton's jumps, not Kou's")
    expected = jumps.intensity * interval
    centre = -variance / 2 - expected * mean_jump(jumps)
    counts = np.arange(math.ceil(expected + 12 * math.sqrt(expected) + 30))
    weights = np.exp(xlogy(counts, expected) - expected - gammaln(counts + 1))
    means = centre + counts * jumps.jump_mean
    deviations = np.sqrt(variance + counts * jumps.jump_volatility**2)
    return list(zip(weights.tolist(), means.tolist(), deviations.tolist(), strict=True))


def _gap_ratio(fund: Fund, volatility: float, steps: int | None, jumps: Jumps | None) -> float:
    """γ, the price of the shortfall for each unit of cushion."""
    check_not_negative(volatility=volatility)
    if steps is None:
        loss = jump_risk(fund, fund.rate, jumps).expected_loss if jumps else 0.0
        return loss * growth(-fund.rate * fund.years) / fund.cushion
    check_count(1, steps=steps)
    level = breach_level(fund.multiple)
    step_loss = sum(
        weight * float(ndtr(score(level, mean, deviation))) * breach_depth(fund.multiple, mean, deviation)
        for weight, mean, deviation in step_mixture(volatility, fund.years / steps, jumps)
    )
    exponent = steps * math.log1p(step_loss)
    return exponent * mean_growth(exponent)
