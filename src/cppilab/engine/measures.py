"""The measures of one path: sums kept as the dates pass, and what is taken from them at the end.

A kernel keeps only the sums behind the measures that were asked for.
"""

import math

import numpy as np

from cppilab.engine.terms import Terms
from cppilab.rules.rule import Fund, Inputs, Now

ROUNDING = 1e-12
"""A value this little under its floor has not crossed it."""

CASH_LOCK = 0.01 - 1e-9
"""A fund with a smaller exposure than this, just under 1%, over its last step is cash-locked."""

FLAT = 1e-24
"""A path whose returns have a smaller variance has no skewness, kurtosis or Sharpe ratio."""

SUMS = {
    **dict.fromkeys(
        ("power_1", "power_2", "power_3", "power_4", "loss_rate", "loss_0", "loss_5", "loss_10"), 0.0
    ),
    **dict.fromkeys(("invested", "traded", "last_share", "lowest_cushion", "deepest_break"), 0.0),
    **dict.fromkeys(("costs", "triggers", "no_rc", "rc", "withdrawn"), 0.0),
    **dict.fromkeys(("over_peak", "trough", "paid_in"), 1.0),
    # The growth up to the last payment, and the value just after it.
    **dict.fromkeys(("growth", "grown_from"), 1.0),
}
"""At the launch."""


def yardsticks(terms: Terms, steps: int, fee: float) -> Inputs:
    """What the measures need on `now`, for a run of so many steps."""
    year, rates = terms.steps_per_year, terms.rates(max(steps, 1))
    rate = rates.reshape(len(rates), -1).mean(axis=0, keepdims=True)
    return {
        "_steps": float(max(steps, 1)),
        "_year": year,
        "_matures": float(steps == terms.steps),
        "_rate": rate / year,
        "_five": 0.05 / year,
        "_ten": 0.10 / year,
        # The powers are of returns less that of cash, which keeps a fund in cash exactly flat.
        "_centre": np.expm1((rate - fee) / year),
    }


def add_step(fund: Fund, now: Now, before: float, held: float) -> None:
    """Add the step from the value `before`, and the holding before its trade. No payment has come since."""
    inverse = 1.0 / (before + 1e-300)  # A fund with nothing left has returns of 0.
    change = (fund.value - before) * inverse
    fund.over_peak = min(fund.over_peak * (1.0 + change), 1.0)
    fund.trough = min(fund.trough, fund.over_peak)
    fund.last_share = fund.exposure * inverse
    fund.invested += fund.last_share
    fund.traded += abs((fund.exposure - held) * inverse) * (
        1.0 - now.first
    )  # The first purchase is not turnover.

    excess = change - now._centre
    square = excess * excess
    fund.power_1 += excess
    fund.power_2 += square
    fund.power_3 += square * excess
    fund.power_4 += square * square
    fund.loss_rate += max(now._rate - change, 0.0)
    fund.loss_0 -= min(change, 0.0)
    fund.loss_5 += max(now._five - change, 0.0)
    fund.loss_10 += max(now._ten - change, 0.0)


def growth(fund: Fund) -> float:
    """What 1 has become since the launch, so that no payment counts as a gain."""
    return fund.growth * fund.value / fund.grown_from if fund.grown_from else fund.growth


def measured(fund: Fund, now: Now) -> dict[str, float]:
    """Every measure but `irr`. One that is undefined is NaN."""
    year, steps, each = now._year, now._steps, 1.0 / now._steps
    m1, m2, m3, m4 = fund.power_1 * each, fund.power_2 * each, fund.power_3 * each, fund.power_4 * each
    variance = max(m2 - m1 * m1, 0.0)
    spread = _above(variance, FLAT)
    mean = m1 + now._centre
    annual = year * steps / max(steps - 1.0, 1.0)
    missing = (fund.guaranteed - fund.value) * now._matures
    broken = max((fund.owed - fund.value) * now._matures, fund.deepest_break)
    return {
        "total": growth(fund) - 1.0,
        "mean": mean * year,
        "vol": math.sqrt(variance * annual),
        "skew": (m3 - 3.0 * m1 * m2 + 2.0 * m1 * m1 * m1) / (spread * math.sqrt(spread)),
        "kurt": (m4 - 4.0 * m1 * m3 + 6.0 * m1 * m1 * m2 - 3.0 * m1 * m1 * m1 * m1) / (spread * spread),
        "sharpe": (mean - now._rate) * year / math.sqrt(spread * annual),
        "omega_rf": _omega(mean - now._rate, fund.loss_rate * each),
        "omega_0": _omega(mean, fund.loss_0 * each),
        "omega_5": _omega(mean - now._five, fund.loss_5 * each),
        "omega_10": _omega(mean - now._ten, fund.loss_10 * each),
        "margin": fund.margin,
        "triggers": fund.triggers,
        "no_rc": fund.no_rc,
        "rc": fund.rc,
        "drawdown": 1.0 - fund.trough,
        "shortfall": missing > ROUNDING,
        "shortfall_size": _above(missing, ROUNDING),
        "breach": min(fund.lowest_cushion, -fund.deepest_break) < -ROUNDING,
        "cash_lock": fund.last_share < CASH_LOCK,
        "exposure": fund.invested * each,
        "turnover": fund.traded * year * each,
        "costs": fund.costs,
        "asset_total": fund.price - 1.0,
        "failure": broken > ROUNDING,
        "failure_size": _above(broken, ROUNDING),
        "final": fund.value,
        "paid_in": fund.paid_in,
        "withdrawn": fund.withdrawn,
        "owed": max(fund.owed, fund.promised),
    }


def _above(value: float, least: float) -> float:
    return value if value > least else math.nan


def _omega(excess: float, loss: float) -> float:
    """Mean gain over mean loss, from the mean excess over the threshold and the mean loss under it."""
    return 1.0 + excess / _above(loss, 1e-15)
