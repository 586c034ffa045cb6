"""The ex-post strategy with all of the engine's measures, in NumPy vectorised across paths.

It loops over time, keeps running sums, and works in place where NumPy allows. It is written for this
one strategy, so it skips all that the engine does for other rules and for costs.
"""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.engine.terms import Terms
from cppilab.strategies.strategy import Strategy


def ex_post(strategy: Strategy, returns: Floats, terms: Terms) -> dict[str, Floats]:
    """The measures of each path, for a constant rate, no leverage and no costs."""
    steps, paths = returns.shape
    year, rate, multiple = terms.steps_per_year, float(terms.rate), strategy.multiple
    growth = np.exp(rate / year)
    thresholds = {"omega_rf": rate / year, "omega_0": 0.0, "omega_5": 0.05 / year, "omega_10": 0.1 / year}
    floor = strategy.guarantee * np.exp(-rate * terms.years)
    margin = np.full(paths, strategy.margin * np.exp(-rate * terms.years))
    value, peak, trough, price = np.ones((4, paths))
    held, lowest, triggers, releases, invested, traded, share = np.zeros((7, paths))
    powers, losses = np.zeros((2, 4, paths))

    for step, risky in enumerate(returns):
        whole = value - floor
        restoring = np.maximum(whole - value * (strategy.trigger / multiple), 0.0)
        triggered = (whole > 0) & (multiple * (whole - margin) <= strategy.trigger * value)
        taken = triggered & (restoring < margin)
        np.copyto(margin, restoring, where=taken)
        triggers += triggered
        releases += taken
        exposure = np.minimum(np.maximum(multiple * (whole - margin), 0.0), value)
        share = exposure / value
        invested += share
        if step:
            traded += np.abs(exposure - held) / value

        gross = 1.0 + risky
        held = exposure * gross
        following = held + (value - exposure) * growth
        change = (following - value) / value
        value = following
        price *= gross
        floor *= growth
        margin *= growth
        np.maximum(peak, value, out=peak)
        np.minimum(trough, value / peak, out=trough)
        np.minimum(lowest, value - floor, out=lowest)
        excess = change - (growth - 1.0)
        square = excess * excess
        powers[0] += excess
        powers[1] += square
        powers[2] += square * excess
        powers[3] += square * square
        for loss, threshold in zip(losses, thresholds.values(), strict=True):
            loss += np.maximum(threshold - change, 0.0)

    m1, m2, m3, m4 = powers / steps
    variance, mean = m2 - m1**2, m1 + growth - 1.0
    volatility = np.sqrt(variance * year * steps / (steps - 1))
    short = strategy.guarantee - value > 1e-12
    return {
        "total": value - 1.0,
        "mean": mean * year,
        "vol": volatility,
        "skew": (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5,
        "kurt": (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2,
        "sharpe": (mean * year - rate) / volatility,
        **{
            name: 1 + (mean - level) * steps / loss
            for (name, level), loss in zip(thresholds.items(), losses, strict=True)
        },
        "margin": margin,
        "triggers": triggers,
        "no_rc": releases,
        "rc": np.zeros(paths),
        "drawdown": 1.0 - trough,
        "shortfall": short * 1.0,
        "shortfall_size": np.where(short, strategy.guarantee - value, np.nan),
        "breach": (lowest < -1e-12) * 1.0,
        "cash_lock": (share < 0.01 - 1e-9) * 1.0,
        "exposure": invested / steps,
        "turnover": traded * year / steps,
        "costs": np.zeros(paths),
        "asset_total": price - 1.0,
    }
