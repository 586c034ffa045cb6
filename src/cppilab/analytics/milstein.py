"""The cushion method with a limit on the risky share, by the Milstein scheme (Lacoste and Longin)."""

import math

import numpy as np

from cppilab.analytics.fund import Fund, check_finite, check_not_negative
from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled
from cppilab.core.errors import InputError


def milstein_values(
    fund: Fund,
    drift: float,
    volatility: float,
    increments: Floats,
    limit: float = math.inf,
    *,
    trajectory: bool = False,
) -> Floats:
    """Final values (paths,), or with `trajectory` the values (steps + 1, paths) at every date.

    `increments` (steps, paths) are those of the Brownian motion, of variance Δt = years / steps. With
    the exposure E = min(mC, bV) and b the `limit`, Lacoste and Longin's equation 10 under the drift μ is
    dC = (rC + (μ − r)E) dt + σE dW. The scheme adds σ²E·(∂E/∂C)(ΔW² − Δt)/2, where ∂E/∂C is m or b.
    """
    check_finite(drift=drift)
    check_not_negative(volatility=volatility)
    if not limit >= 0:
        raise InputError(f"limit: must be 0 or more, or infinite, not {limit}")
    if increments.ndim != 2 or increments.size == 0:
        raise InputError(f"increments: need the shape (steps, paths), not {increments.shape}")
    steps, paths = increments.shape
    floors = fund.floor * np.exp(fund.rate * np.linspace(0, fund.years, steps + 1))
    values = np.ones((steps + 1 if trajectory else 1, paths))
    # A finite stand-in for no limit keeps 0 × ∞ out of the kernel.
    numbers = (fund.multiple, min(limit, 1e100), fund.rate, drift, volatility, fund.years / steps)
    _integrate(np.require(increments, float, ["C", "W"]), floors, np.array(numbers, dtype=float), values)
    if not np.isfinite(values[-1]).all():
        raise InputError("increments: some are missing, or so large that the fund overflows")
    return values if trajectory else values[0]


@compiled
def _integrate(increments: Floats, floors: Floats, numbers: Floats, values: Floats) -> None:
    multiple, limit, rate, drift, volatility, interval = numbers
    steps, paths = increments.shape
    cash_growth = math.exp(rate * interval)
    premium = (drift - rate) * interval
    cushions = np.full(paths, 1 - floors[0])
    for step in range(steps):
        floor, shocks = floors[step], increments[step]
        for path in range(paths):
            cushion, shock = cushions[path], shocks[path]
            free, limited = multiple * cushion, limit * (floor + cushion)
            slope = multiple if free <= limited else limit
            exposure = max(min(free, limited), 0.0)
            correction = 0.5 * slope * volatility**2 * (shock * shock - interval)
            cushions[path] = cushion * cash_growth + exposure * (premium + volatility * shock + correction)
        if len(values) > 1 or step == steps - 1:
            row = min(step + 1, len(values) - 1)
            for path in range(paths):
                values[row, path] = floors[step + 1] + cushions[path]
