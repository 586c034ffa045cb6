"""From the rules to a position: the target exposure, its limits, and the trade with its frictions."""

import math

from cppilab.core.arrays import Floats
from cppilab.core.compiled import inlined, jitted
from cppilab.engine.rules import Rules, code
from cppilab.engine.state import (
    EXPOSURE,
    FLOOR,
    HELD,
    MARGIN,
    MULTIPLE,
    ORDERS,
    PAID,
    PRICE,
    STRIDE,
    TARGET,
    VALUE,
)
from cppilab.strategies.options import option_fund

CUSHION = code("allocation", "cushion")
OPTION = code("allocation", "option")
SYNTHETIC_OPTION = code("allocation", "synthetic_option")
BUY_AND_HOLD = code("allocation", "buy_and_hold")
STOP_LOSS = code("allocation", "stop_loss")


@jitted
def set_target(state: Floats, paths: int, rules: Rules, nominal: float, deviation: float) -> None:
    """Set the amount wanted in the risky asset. `nominal` is the options' gearing, net of past fees."""
    if rules.allocation == CUSHION:
        for i in range(paths):
            value = state[VALUE + i]
            wanted = state[MULTIPLE + i] * (value - state[FLOOR + i] - state[MARGIN + i])
            state[TARGET + i] = limited(wanted, value, rules)
    elif rules.allocation == SYNTHETIC_OPTION:
        for i in range(paths):
            wanted = option_fund(nominal * state[PRICE + i], state[FLOOR + i], rules.cap, deviation)[1]
            state[TARGET + i] = limited(wanted, state[VALUE + i], rules)
    else:
        for i in range(paths):
            value = state[VALUE + i]
            stopped = (rules.allocation == STOP_LOSS) & (value <= state[FLOOR + i] + state[MARGIN + i])
            state[TARGET + i] = limited(0.0 if stopped else rules.weight * value, value, rules)


@inlined
def limited(wanted: float, value: float, rules: Rules) -> float:
    """An amount in the risky asset, brought within the limits on the exposure."""
    amount = min(max(wanted, rules.min_exposure * value), rules.max_exposure * value)
    return amount if value > 0.0 else 0.0


@inlined
def is_review(date: int, rules: Rules) -> bool:
    """Whether the rules are applied on this date."""
    return date == 0 or (rules.allocation != BUY_AND_HOLD and date % int(rules.rebalance_every) == 0)


@jitted
def is_frictionless(rules: Rules) -> bool:
    """Whether the position always equals its target, so that `trade` has nothing to do."""
    simple = rules.lag == 0.0 and rules.band == 0.0 and rules.trading_cost == 0.0
    return simple and rules.rebalance_every == 1.0 and rules.allocation != BUY_AND_HOLD


@jitted
def trade(state: Floats, paths: int, rules: Rules, date: int) -> None:
    """Carry out the order that falls due, and queue today's. An order is a share of value."""
    lag = int(rules.lag)
    if is_review(date, rules):
        today = ORDERS + date % (lag + 1) * STRIDE
        for i in range(paths):
            state[today + i] = state[TARGET + i] / max(state[VALUE + i], 1e-300)
    # The first purchase is planned before the launch, so it has no lag.
    if date > 0 and (date <= lag or not is_review(date - lag, rules)):
        for i in range(paths):
            state[EXPOSURE + i] = state[HELD + i]
            state[PAID + i] = 0.0
        return
    orders = state[ORDERS + max(date - lag, 0) % (lag + 1) * STRIDE :]
    for i in range(paths):
        value, held = state[VALUE + i], state[HELD + i]
        share = orders[i] if value > 0.0 else 0.0
        change = share * value - held
        # The cost comes out of the fund, and the order applies to what is left.
        cost = math.copysign(rules.trading_cost, change)
        exposure = share * (value + cost * held) / max(1.0 + share * cost, 0.5)
        needed = (abs(change) > rules.band * value) | (share == 0.0) | (date == 0)
        state[EXPOSURE + i] = exposure if needed else held
        state[PAID + i] = rules.trading_cost * abs(exposure - held) if needed else 0.0


@jitted
def hold_option(state: Floats, paths: int, rules: Rules, nominal: float, deviation: float) -> None:
    """The fund that bought its option never trades: its exposure is the option's delta."""
    for i in range(paths):
        exposure = option_fund(nominal * state[PRICE + i], state[FLOOR + i], rules.cap, deviation)[1]
        state[TARGET + i] = state[HELD + i] = exposure
