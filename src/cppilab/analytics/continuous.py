"""CPPI traded continuously on a geometric Brownian motion (Black and Perold, 1992).

With dS/S = μ dt + σ dW the cushion is lognormal, dC/C = (r + m(μ − r)) dt + mσ dW, so the guarantee
holds whatever the multiple.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from cppilab.analytics.fund import Fund, check_finite, check_not_negative, growth, mean_growth
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError


def continuous_value(fund: Fund, volatility: float, price: ArrayLike, time: ArrayLike) -> Floats:
    """Vₜ = F₀e^(rt) + C₀ Sₜ^m exp((1 − m)(r + mσ²/2)t), where the `price` Sₜ starts at 1.

    `price` and `time`, in years, broadcast against each other.
    """
    check_not_negative(volatility=volatility)
    prices, times = np.asarray(price, dtype=float), np.asarray(time, dtype=float)
    if not np.all((prices > 0) & np.isfinite(prices)):
        raise InputError("price: must be finite and above 0")
    if not np.all((times >= 0) & (times <= fund.years * (1 + 1e-12))):
        raise InputError(f"time: must be from 0 to {fund.years:g} years")
    multiple = fund.multiple
    exponent = multiple * np.log(prices) + (1 - multiple) * (fund.rate + multiple * volatility**2 / 2) * times
    growth(float(np.max(exponent, initial=0)))
    return fund.floor * np.exp(fund.rate * times) + fund.cushion * np.exp(exponent)


def continuous_mean(fund: Fund, drift: float) -> float:
    """E[V_T] = G + C₀ exp((r + m(μ − r))T). The volatility plays no part."""
    return fund.guarantee + fund.cushion * growth(_log_mean_growth(fund, drift))


def continuous_variance(fund: Fund, drift: float, volatility: float) -> float:
    """Var[V_T] = C₀² exp(2(r + m(μ − r))T) (exp(m²σ²T) − 1)."""
    check_not_negative(volatility=volatility)
    spread = (fund.multiple * volatility) ** 2 * fund.years
    log_second_moment = 2 * (math.log(fund.cushion) + _log_mean_growth(fund, drift)) + spread
    return growth(log_second_moment) * spread * mean_growth(-spread)


def _log_mean_growth(fund: Fund, drift: float) -> float:
    check_finite(drift=drift)
    return (fund.rate + fund.multiple * (drift - fund.rate)) * fund.years
