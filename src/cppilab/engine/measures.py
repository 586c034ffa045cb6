"""The measures of each path, taken from the sums that the kernel keeps."""

import math

from cppilab.core.arrays import Floats
from cppilab.core.compiled import jitted
from cppilab.engine import state as row
from cppilab.engine.rules import Rules

ROUNDING = 1e-12
"""A value this little under its floor has not crossed it."""

CASH_LOCK = 0.01 - 1e-9
"""A fund with a smaller exposure than this, just under 1%, over its last step is cash-locked."""

FLAT = 1e-24
"""A path whose returns have a smaller variance has no skewness, kurtosis or Sharpe ratio."""


@jitted
def write_measures(state: Floats, paths: int, rules: Rules, steps: int, out: Floats, first: int) -> None:
    """Fill the columns of `out` from `first` on, one row for each of `MEASURES`. Undefined is NaN."""
    year = rules.steps_per_year
    for i in range(paths):
        # The powers are of returns less the mean rate, which keeps a fund in cash exactly flat.
        m1, m2 = state[row.POWER_1 + i] / steps, state[row.POWER_2 + i] / steps
        m3, m4 = state[row.POWER_3 + i] / steps, state[row.POWER_4 + i] / steps
        variance = max(m2 - m1 * m1, 0.0)
        spread = variance if variance > FLAT else math.nan
        mean = m1 + centre(rules)
        volatility = math.sqrt(variance * year * steps / max(steps - 1, 1))
        value = state[row.VALUE + i]
        missing = rules.guarantee - value
        short = missing > ROUNDING and rules.matures > 0.0
        measures = (
            value - 1.0,
            mean * year,
            volatility,
            (m3 - 3.0 * m1 * m2 + 2.0 * m1**3) / (spread * math.sqrt(spread)),
            (m4 - 4.0 * m1 * m3 + 6.0 * m1 * m1 * m2 - 3.0 * m1**4) / (spread * spread),
            (mean * year - rules.mean_rate) / volatility if variance > FLAT else math.nan,
            _omega(mean - rules.mean_rate / year, state[row.LOSS_RATE + i] / steps),
            _omega(mean, state[row.LOSS_0 + i] / steps),
            _omega(mean - 0.05 / year, state[row.LOSS_5 + i] / steps),
            _omega(mean - 0.10 / year, state[row.LOSS_10 + i] / steps),
            state[row.MARGIN + i],
            state[row.TRIGGERS + i],
            state[row.NO_RC + i],
            state[row.RC + i],
            1.0 - state[row.TROUGH + i],
            1.0 if short else 0.0,
            missing if short else math.nan,
            1.0 if state[row.LOWEST_CUSHION + i] < -ROUNDING else 0.0,
            1.0 if state[row.LAST_SHARE + i] < CASH_LOCK else 0.0,
            state[row.INVESTED + i] / steps,
            state[row.TRADED + i] * year / steps,
            state[row.COSTS + i],
            state[row.PRICE + i] - 1.0,
        )
        for k in range(len(measures)):
            out[k, first + i] = measures[k]


@jitted
def centre(rules: Rules) -> float:
    """The return of a fund in cash at the mean rate."""
    return math.expm1((rules.mean_rate - rules.fee) / rules.steps_per_year)


@jitted
def _omega(excess: float, loss: float) -> float:
    """Mean gain over mean loss, from the mean excess over the threshold and the mean loss under it."""
    return 1.0 + excess / loss if loss > 1e-15 else math.nan
