"""One step of time for a tile of paths."""

from cppilab.core.arrays import Floats
from cppilab.core.compiled import inlined, jitted
from cppilab.engine import state as row
from cppilab.engine.measures import log_step
from cppilab.engine.rules import Calendar, Rules, code
from cppilab.engine.trading import OPTION
from cppilab.strategies.options import option_fund

TIPP = code("floor_rule", "tipp")


@jitted
def start(state: Floats, paths: int, rules: Rules, discount: float) -> None:
    """Launch the funds with a capital of 1."""
    state[:] = 0.0
    for ones in (
        row.VALUE,
        row.PRICE,
        row.REFERENCE,
        row.PEAK,
        row.LAST_VALUE,
        row.ASSET,
        row.OVER_PEAK,
        row.TROUGH,
    ):
        state[ones : ones + paths] = 1.0
    for i in range(paths):
        state[row.FLOOR + i] = floor_at(rules.guarantee * discount, 1.0, rules)
        state[row.MARGIN + i] = rules.margin * discount
        state[row.MULTIPLE + i] = rules.multiple


@inlined
def advance(
    state: Floats,
    paths: int,
    rules: Rules,
    calendar: Calendar,
    date: int,
    returns: Floats,
    plain: bool,
    log: Floats,
) -> None:
    """Move to the next date. `plain` says that the position is the target and nothing is charged."""
    cash, spread = calendar.cash[date], calendar.spread[date]
    bond = rules.guarantee * calendar.discount[date + 1]
    accrual = calendar.discount[date + 1] / calendar.discount[date]
    if rules.allocation == OPTION:
        nominal = rules.gearing * rules.fee_growth ** (date + 1)
        for i in range(paths):
            asset = nominal * state[row.PRICE + i] * (1.0 + returns[i])
            value = option_fund(asset, bond, rules.cap, calendar.deviation[date + 1])[0]
            state[row.COSTS + i] += value * (1.0 / rules.fee_growth - 1.0)
            _move(state, i, rules, value, state[row.TARGET + i], 1.0 + returns[i], bond, accrual, log)
        return
    position = row.TARGET if plain else row.EXPOSURE
    for i in range(paths):
        exposure, paid, gross = state[position + i], state[row.PAID + i], 1.0 + returns[i]
        left = state[row.VALUE + i] - paid
        interest = spread * max(exposure - left, 0.0)
        before_fee = grown(left, exposure, gross, cash) - interest
        value = before_fee * rules.fee_growth
        state[row.COSTS + i] += paid + interest + before_fee - value
        _move(state, i, rules, value, exposure, gross, bond, accrual, log)


@inlined
def grown(value: float, exposure: float, gross: float, cash: float) -> float:
    """A fund's value after one step, before costs."""
    return exposure * gross + (value - exposure) * (1.0 + cash)


@inlined
def floor_at(bond: float, peak: float, rules: Rules) -> float:
    """The target floor: the price of the guarantee, or TIPP's share of the peak."""
    return max(bond, (rules.lock_in if rules.floor_rule == TIPP else 0.0) * peak)


@inlined
def ratchet_floor(state: Floats, i: int, rules: Rules, value: float, bond: float) -> float:
    """Update a path's peak and target floor, and return the floor."""
    state[row.PEAK + i] = peak = max(state[row.PEAK + i], value)
    state[row.FLOOR + i] = floor = floor_at(bond, peak, rules)
    return floor


@inlined
def arrive(state: Floats, i: int, value: float, floor: float, accrual: float) -> None:
    """Put a path on the next date."""
    state[row.VALUE + i] = value
    state[row.MARGIN + i] *= accrual
    state[row.LOWEST_CUSHION + i] = min(state[row.LOWEST_CUSHION + i], value - floor)


@inlined
def _move(
    state: Floats,
    i: int,
    rules: Rules,
    value: float,
    exposure: float,
    gross: float,
    bond: float,
    accrual: float,
    log: Floats,
) -> None:
    state[row.HELD + i] = exposure * gross * rules.fee_growth
    state[row.PRICE + i] *= gross
    arrive(state, i, value, ratchet_floor(state, i, rules, value, bond), accrual)
    log_step(log, i, value, exposure, gross)
