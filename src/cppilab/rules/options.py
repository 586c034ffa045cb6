"""The option-based fund: a zero-coupon bond and a call, capped or not (Lacoste and Longin).

At maturity it is worth min(max(λ·S, K), K·(1 + cap)). Before, with F the value of the bond that pays K,
it is worth F + call(λS, F) − call(λS, F·(1 + cap)). The functions are plain scalar code, so that the
kernel can compile them.
"""

import math

from cppilab.core.compiled import iterative, jitted
from cppilab.core.errors import InputError


@jitted
def normal_cdf(x: float) -> float:
    """The standard normal distribution function."""
    return 0.5 * math.erfc(-x / math.sqrt(2.0))


@jitted
def call(asset: float, strike: float, deviation: float) -> tuple[float, float]:
    """The Black-Scholes price of a call, and the amount of the asset that replicates it.

    `strike` is discounted to today, and `deviation` is σ√(T − t).
    """
    if deviation <= 0.0 or asset <= 0.0:
        return (asset - strike, asset) if asset > strike else (0.0, 0.0)
    d1 = math.log(asset / strike) / deviation + 0.5 * deviation
    exposure = asset * normal_cdf(d1)
    return exposure - strike * normal_cdf(d1 - deviation), exposure


@jitted
def option_fund(asset: float, floor: float, cap: float, deviation: float) -> tuple[float, float]:
    """The value and the exposure of the fund, where `asset` is λ·S. An infinite `cap` is no cap."""
    price, exposure = call(asset, floor, deviation)
    if cap < math.inf:
        sold_price, sold_exposure = call(asset, floor * (1.0 + cap), deviation)
        price, exposure = price - sold_price, exposure - sold_exposure
    return floor + price, exposure


def gearing(floor: float, cap: float, deviation: float) -> float:
    """The λ at which the fund costs exactly the capital of 1, given the bond's price `floor`."""
    if not 0.0 < floor < 1.0:
        raise InputError(f"guarantee: its bond costs {floor:.2%} of the capital, so no option can be bought")
    if floor * (1.0 + cap) <= 1.0:
        raise InputError(f"cap: {cap:g} pays less than cash does; it must be above {1 / floor - 1:.4f}")
    return geared(1.0, floor, cap, deviation)


@iterative
def geared(value: float, floor: float, cap: float, deviation: float) -> float:
    """The λ·S at which the fund costs `value`, or 0 if there is none. Newton's method, inside a bracket."""
    if not floor < value < floor * (1.0 + cap):
        return 0.0
    low, high, asset = 0.0, math.inf, value
    for _ in range(200):
        cost, exposure = option_fund(asset, floor, cap, deviation)
        low, high = (asset, high) if cost < value else (low, asset)
        step = (value - cost) * asset / max(exposure, 1e-300)
        if abs(step) < 1e-14 * asset:
            return asset + step
        inside = low < asset + step < min(high, 2.0 * asset)
        asset = asset + step if inside else min(0.5 * (low + high), 2.0 * asset)
    return asset
