"""The measures of each path: sums kept as the dates pass, and what is taken from them at the end."""

import math

from cppilab.core.arrays import Floats
from cppilab.core.compiled import inlined, jitted
from cppilab.engine import state as row
from cppilab.engine.rules import Rules
from cppilab.engine.state import RESULT
from cppilab.engine.trading import OPTION

ROUNDING = 1e-12
"""A value this little under its floor has not crossed it."""

CASH_LOCK = 0.01 - 1e-9
"""A fund with a smaller exposure than this, just under 1%, over its last step is cash-locked."""

FLAT = 1e-24
"""A path whose returns have a smaller variance has no skewness, kurtosis or Sharpe ratio."""


@inlined
def log_step(log: Floats, i: int, value: float, exposure: float, gross: float) -> None:
    """Note a path's step for `add_steps`. `log` is the state from the step's `LOG` rows on."""
    log[i], log[row.STRIDE + i], log[2 * row.STRIDE + i] = value, exposure, gross


@jitted
def add_steps(state: Floats, paths: int, rules: Rules, centre: float, count: int, first: bool) -> None:
    """Add the logged steps, which are 1 or `BATCH`, to the sums."""
    paths = min(paths, row.TILE)  # The bound lets the compiler prove that no index is negative.
    if first:  # The first purchase is not turnover.
        for i in range(paths):
            state[row.LAST_HELD + i] = state[row.LOG + row.STRIDE + i]
    if count == row.BATCH:
        for i in range(paths):
            for step in range(row.BATCH):
                _add_step(state, i, row.LOG + step * row.LOG_STRIDE + i, rules, centre)
    else:
        for i in range(paths):
            _add_step(state, i, row.LOG + i, rules, centre)


@inlined
def _add_step(state: Floats, i: int, at: int, rules: Rules, centre: float) -> None:
    value, exposure, gross = state[at], state[at + row.STRIDE], state[at + 2 * row.STRIDE]
    before = state[row.LAST_VALUE + i]
    inverse = 1.0 / before
    change = (value - before) * inverse
    over_peak = min(state[row.OVER_PEAK + i] * (value * inverse), 1.0)
    state[row.OVER_PEAK + i] = over_peak
    state[row.TROUGH + i] = min(state[row.TROUGH + i], over_peak)
    state[row.INVESTED + i] += exposure * inverse
    state[row.TRADED + i] += abs((exposure - state[row.LAST_HELD + i]) * inverse)
    state[row.ASSET + i] *= gross
    state[row.LAST_SHARE + i] = exposure * inverse
    state[row.LAST_HELD + i] = exposure * gross * rules.fee_growth
    state[row.LAST_VALUE + i] = value

    excess = change - centre
    square = excess * excess
    state[row.POWER_1 + i] += excess
    state[row.POWER_2 + i] += square
    state[row.POWER_3 + i] += square * excess
    state[row.POWER_4 + i] += square * square
    state[row.LOSS_RATE + i] += max(rules.mean_rate / rules.steps_per_year - change, 0.0)
    state[row.LOSS_0 + i] -= min(change, 0.0)
    state[row.LOSS_5 + i] += max(0.05 / rules.steps_per_year - change, 0.0)
    state[row.LOSS_10 + i] += max(0.10 / rules.steps_per_year - change, 0.0)


@jitted
def write_measures(state: Floats, paths: int, rules: Rules, steps: int, out: Floats, first: int) -> None:
    """Fill the columns of `out` from `first` on, one row for each of `MEASURES`. Undefined is NaN."""
    year, each, cash_return = rules.steps_per_year, 1.0 / steps, centre(rules)
    paths = min(paths, row.TILE)
    for i in range(paths):
        # The powers are of returns less the mean rate, which keeps a fund in cash exactly flat.
        m1, m2 = state[row.POWER_1 + i] * each, state[row.POWER_2 + i] * each
        m3, m4 = state[row.POWER_3 + i] * each, state[row.POWER_4 + i] * each
        variance = max(m2 - m1 * m1, 0.0)
        spread = variance if variance > FLAT else math.nan
        mean = m1 + cash_return
        volatility = math.sqrt(variance * (year * steps / max(steps - 1, 1)))
        value = state[row.VALUE + i]
        missing = rules.guarantee - value
        short = missing > ROUNDING and rules.matures > 0.0
        state[RESULT.total + i] = value - 1.0
        state[RESULT.mean + i] = mean * year
        state[RESULT.vol + i] = volatility
        state[RESULT.skew + i] = (m3 - 3.0 * m1 * m2 + 2.0 * m1**3) / (spread * math.sqrt(spread))
        state[RESULT.kurt + i] = (m4 - 4.0 * m1 * m3 + 6.0 * m1 * m1 * m2 - 3.0 * m1**4) / (spread * spread)
        state[RESULT.sharpe + i] = (
            (mean * year - rules.mean_rate) / volatility if variance > FLAT else math.nan
        )
        state[RESULT.omega_rf + i] = _omega(mean - rules.mean_rate / year, state[row.LOSS_RATE + i] * each)
        state[RESULT.omega_0 + i] = _omega(mean, state[row.LOSS_0 + i] * each)
        state[RESULT.omega_5 + i] = _omega(mean - 0.05 / year, state[row.LOSS_5 + i] * each)
        state[RESULT.omega_10 + i] = _omega(mean - 0.10 / year, state[row.LOSS_10 + i] * each)
        state[RESULT.margin + i] = state[row.MARGIN + i]
        state[RESULT.triggers + i] = state[row.TRIGGERS + i]
        state[RESULT.no_rc + i] = state[row.NO_RC + i]
        state[RESULT.rc + i] = state[row.RC + i]
        state[RESULT.drawdown + i] = 1.0 - state[row.TROUGH + i]
        state[RESULT.shortfall + i] = 1.0 if short else 0.0
        state[RESULT.shortfall_size + i] = missing if short else math.nan
        state[RESULT.breach + i] = 1.0 if state[row.LOWEST_CUSHION + i] < -ROUNDING else 0.0
        state[RESULT.cash_lock + i] = 1.0 if state[row.LAST_SHARE + i] < CASH_LOCK else 0.0
        state[RESULT.exposure + i] = state[row.INVESTED + i] * each
        state[RESULT.turnover + i] = (
            0.0 if rules.allocation == OPTION else state[row.TRADED + i] * year * each
        )
        state[RESULT.costs + i] = state[row.COSTS + i]
        state[RESULT.asset_total + i] = state[row.ASSET + i] - 1.0
    # Written straight to `out`, whose rows might overlap the state, the loop above would not vectorise.
    for k in range(len(out)):
        results, columns = state[RESULT[k] :], out[k, first:]
        for i in range(paths):
            columns[i] = results[i]


@jitted
def centre(rules: Rules) -> float:
    """The return of a fund in cash at the mean rate."""
    return math.expm1((rules.mean_rate - rules.fee) / rules.steps_per_year)


@inlined
def _omega(excess: float, loss: float) -> float:
    """Mean gain over mean loss, from the mean excess over the threshold and the mean loss under it."""
    return 1.0 + excess / loss if loss > 1e-15 else math.nan
