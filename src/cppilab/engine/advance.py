"""One step of time for a tile of paths, with the sums behind the measures kept in the same pass."""

from cppilab.core.arrays import Floats
from cppilab.core.compiled import jitted
from cppilab.engine import state as row
from cppilab.engine.rules import Calendar, Rules, code
from cppilab.strategies.options import option_fund

OPTION = code("allocation", "option")
TIPP = code("floor_rule", "tipp")


@jitted
def start(state: Floats, paths: int, rules: Rules, discount: float) -> None:
    """Launch the funds with a capital of 1."""
    state[:] = 0.0
    for i in range(paths):
        for ones in (row.VALUE, row.PRICE, row.REFERENCE, row.PEAK, row.TROUGH):
            state[ones + i] = 1.0
        state[row.FLOOR + i] = max(rules.guarantee * discount, _lock_in(rules))
        state[row.MARGIN + i] = rules.margin * discount
        state[row.MULTIPLE + i] = rules.multiple


@jitted
def advance(
    state: Floats,
    paths: int,
    rules: Rules,
    calendar: Calendar,
    date: int,
    returns: Floats,
    plain: bool,
    centre: float,
) -> None:
    """Move to the next date. `plain` says that the position is the target and nothing is charged."""
    cash, spread = calendar.cash[date], calendar.spread[date]
    floor = rules.guarantee * calendar.discount[date + 1]
    accrual = calendar.discount[date + 1] / calendar.discount[date]
    counted = 1.0 if date > 0 else 0.0  # The first purchase is not turnover.
    if rules.allocation == OPTION:
        nominal = rules.gearing * rules.fee_growth ** (date + 1)
        for i in range(paths):
            asset = nominal * state[row.PRICE + i] * (1.0 + returns[i])
            value = option_fund(asset, floor, rules.cap, calendar.deviation[date + 1])[0]
            state[row.COSTS + i] += value * (1.0 / rules.fee_growth - 1.0)
            _arrive(state, i, rules, value, state[row.TARGET + i], returns[i], 0.0, floor, accrual, centre)
    elif plain:
        for i in range(paths):
            exposure = state[row.TARGET + i]
            value = exposure * (1.0 + returns[i]) + (state[row.VALUE + i] - exposure) * (1.0 + cash)
            _arrive(state, i, rules, value, exposure, returns[i], counted, floor, accrual, centre)
    else:
        for i in range(paths):
            exposure, paid = state[row.EXPOSURE + i], state[row.PAID + i]
            deposit = state[row.VALUE + i] - paid - exposure
            interest = spread * max(-deposit, 0.0)
            gross = exposure * (1.0 + returns[i]) + deposit * (1.0 + cash) - interest
            value = gross * rules.fee_growth
            state[row.COSTS + i] += paid + interest + gross - value
            _arrive(state, i, rules, value, exposure, returns[i], counted, floor, accrual, centre)


@jitted
def _lock_in(rules: Rules) -> float:
    return rules.lock_in if rules.floor_rule == TIPP else 0.0


@jitted
def _arrive(
    state: Floats,
    i: int,
    rules: Rules,
    value: float,
    exposure: float,
    risky: float,
    counted: float,
    floor: float,
    accrual: float,
    centre: float,
) -> None:
    before = state[row.VALUE + i]
    inverse = 1.0 / before
    change = (value - before) * inverse
    peak = max(state[row.PEAK + i], value)
    floor = max(floor, _lock_in(rules) * peak)

    state[row.INVESTED + i] += exposure * inverse
    state[row.LAST_SHARE + i] = exposure * inverse
    state[row.TRADED + i] += counted * abs((exposure - state[row.HELD + i]) * inverse)
    state[row.HELD + i] = exposure * (1.0 + risky) * rules.fee_growth
    state[row.PRICE + i] *= 1.0 + risky
    state[row.VALUE + i] = value
    state[row.FLOOR + i] = floor
    state[row.MARGIN + i] *= accrual
    state[row.PEAK + i] = peak
    state[row.TROUGH + i] = min(state[row.TROUGH + i], value / peak)
    state[row.LOWEST_CUSHION + i] = min(state[row.LOWEST_CUSHION + i], value - floor)

    excess = change - centre
    square = excess * excess
    state[row.POWER_1 + i] += excess
    state[row.POWER_2 + i] += square
    state[row.POWER_3 + i] += square * excess
    state[row.POWER_4 + i] += square * square
    state[row.LOSS_RATE + i] += max(rules.mean_rate / rules.steps_per_year - change, 0.0)
    state[row.LOSS_0 + i] += max(-change, 0.0)
    state[row.LOSS_5 + i] += max(0.05 / rules.steps_per_year - change, 0.0)
    state[row.LOSS_10 + i] += max(0.10 / rules.steps_per_year - change, 0.0)
