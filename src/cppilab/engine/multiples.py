"""The multiple rules, for a tile of paths.

Returns are taken in excess of cash, so a threshold L earns interest as the floor does. At a rate of 0
the formulas are those of Ben Ameur and Prigent (2014).
"""

import math

from cppilab.core.arrays import Floats
from cppilab.core.compiled import jitted
from cppilab.engine.rules import Rules, code
from cppilab.engine.signals import Signals
from cppilab.engine.state import FLOOR, MARGIN, MULTIPLE, PRICE, REFERENCE, VALUE
from cppilab.engine.tails import best_break_even

QUANTILE = code("multiple_rule", "quantile")
EXPECTED_SHORTFALL = code("multiple_rule", "expected_shortfall")
MIN_SHORTFALL = code("multiple_rule", "min_shortfall")
VOLATILITY_SCALED = code("multiple_rule", "volatility_scaled")
EPPI = code("multiple_rule", "eppi")
INITIAL = code("keep_base", "initial")
PREVIOUS = code("reference_price", "previous")


@jitted
def set_multiple(state: Floats, paths: int, rules: Rules, signals: Signals, at: int, cash: float) -> None:
    """Choose this date's multiple. A constant one is never touched."""
    rule = rules.multiple_rule
    if rule in (QUANTILE, EXPECTED_SHORTFALL):
        tail = (signals.quantile if rule == QUANTILE else signals.shortfall)[at:]
        for i in range(paths):
            excess = (tail[i] - cash) / (1.0 + cash)
            state[MULTIPLE + i] = _bound(_kept(state, i, rules), excess, rules.max_multiple)
    elif rule == MIN_SHORTFALL:
        _minimise_shortfall(state, paths, rules, signals, at, cash)
    elif rule == VOLATILITY_SCALED:
        scale = rules.multiple * rules.target_volatility / math.sqrt(rules.steps_per_year)
        volatility = signals.volatility[at:]
        for i in range(paths):
            state[MULTIPLE + i] = min(max(scale / volatility[i], rules.min_multiple), rules.max_multiple)
    elif rule == EPPI:
        for i in range(paths):
            multiple = rules.multiple - 1.0 + (state[PRICE + i] / state[REFERENCE + i]) ** rules.exponent
            state[MULTIPLE + i] = min(max(multiple, rules.min_multiple), rules.max_multiple)
            if rules.reference_price == PREVIOUS:
                state[REFERENCE + i] = state[PRICE + i]


@jitted
def follows_cushion(rules: Rules) -> bool:
    """Whether a new floor changes the multiple, which must then be chosen again."""
    return bool(rules.keep_base == INITIAL)


@jitted
def _kept(state: Floats, i: int, rules: Rules) -> float:
    """L/C. Once the margin is crossed, C is the cushion above the target floor."""
    whole = state[VALUE + i] - state[FLOOR + i]
    cushion = whole - state[MARGIN + i]
    cushion = max(cushion if cushion > 0.0 else whole, 1e-300)
    return rules.keep * rules.first_cushion / cushion if rules.keep_base == INITIAL else rules.keep


@jitted
def _bound(kept: float, tail: float, highest: float) -> float:
    """The multiple at which a return of `tail` leaves the share `kept` of the cushion."""
    multiple = (kept - 1.0) / tail
    if kept <= 1.0:
        return min(multiple, highest) if tail < 0.0 else highest
    return multiple if tail > 0.0 and multiple <= highest else 0.0


@jitted
def _minimise_shortfall(
    state: Floats, paths: int, rules: Rules, signals: Signals, at: int, cash: float
) -> None:
    for i in range(paths):
        kept = _kept(state, i, rules)
        if kept <= 1.0:
            # The shortfall rises with the multiple: take the lowest, unless the quantile forbids it.
            excess = (signals.quantile[at + i] - cash) / (1.0 + cash)
            state[MULTIPLE + i] = _bound(kept, excess, rules.min_multiple)
        else:
            best = best_break_even(signals.mean[at + i] - math.log1p(cash), signals.volatility[at + i])
            state[MULTIPLE + i] = min(max((kept - 1.0) / best, rules.min_multiple), rules.max_multiple)
