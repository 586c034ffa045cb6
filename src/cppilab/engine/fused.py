"""Deciding and advancing in one loop, for the commonest funds: a constant multiple and no frictions.

It calls the same functions as the staged path, and gives the same numbers. It only skips the rows of
state that those funds never read.
"""

from cppilab.core.arrays import Floats
from cppilab.core.compiled import inlined, jitted
from cppilab.engine.advance import TIPP, arrive, grown, ratchet_floor
from cppilab.engine.floors import EX_ANTE, EX_POST, GAP, NONE, forecast_theta, release_margin
from cppilab.engine.measures import log_step
from cppilab.engine.rules import Calendar, Rules, code
from cppilab.engine.state import FLOOR, MARGIN, VALUE
from cppilab.engine.trading import CUSHION, limited

FIXED = code("floor_rule", "fixed")
CONSTANT = code("multiple_rule", "constant")


@jitted
def can_fuse(rules: Rules) -> bool:
    """Whether `fused_step` knows the rules."""
    floor = rules.floor_rule in (FIXED, TIPP, EX_ANTE, EX_POST) and rules.risk_control != GAP
    return floor and rules.allocation == CUSHION and rules.multiple_rule == CONSTANT


@inlined
def fused_step(
    state: Floats,
    paths: int,
    rules: Rules,
    calendar: Calendar,
    date: int,
    returns: Floats,
    quantiles: Floats,
    log: Floats,
) -> None:
    """Decide, and move to the next date. Each branch is compiled without the work that it has no use for."""
    if rules.floor_rule in (FIXED, TIPP):
        _step(state, paths, rules, calendar, date, returns, quantiles, log, False, False)
    elif rules.floor_rule == EX_POST and rules.risk_control == NONE:
        _step(state, paths, rules, calendar, date, returns, quantiles, log, True, False)
    else:
        _step(state, paths, rules, calendar, date, returns, quantiles, log, True, True)


@inlined
def _step(
    state: Floats,
    paths: int,
    rules: Rules,
    calendar: Calendar,
    date: int,
    returns: Floats,
    quantiles: Floats,
    log: Floats,
    releases: bool,
    forecasts: bool,
) -> None:
    today, following, cash = calendar.discount[date], calendar.discount[date + 1], calendar.cash[date]
    bond = rules.guarantee * following
    for i in range(paths):
        value, gross = state[VALUE + i], 1.0 + returns[i]
        floor = rules.guarantee * today if releases else state[FLOOR + i]
        if releases:
            theta = forecast_theta(rules.multiple, quantiles[i], rules) if forecasts else 0.0
            release_margin(
                state, i, rules, floor, rules.multiple, theta, forecasts and rules.floor_rule == EX_ANTE
            )
        exposure = limited(rules.multiple * (value - floor - state[MARGIN + i]), value, rules)
        value = grown(value, exposure, gross, cash)
        floor = bond if releases else ratchet_floor(state, i, rules, value, bond)
        arrive(state, i, value, floor, following / today)
        log_step(log, i, value, exposure, gross)
