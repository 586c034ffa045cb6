"""The floor rules, for a tile of paths. docs/strategies.md has the equations."""

import math

from cppilab.core.arrays import Floats
from cppilab.core.compiled import inlined, jitted
from cppilab.engine.rules import Rules, code
from cppilab.engine.signals import Signals
from cppilab.engine.state import FLOOR, MARGIN, MULTIPLE, NO_RC, RC, THETA, TRIGGERS, VALUE
from cppilab.engine.tails import gap_quantile

EX_ANTE = code("floor_rule", "ex_ante")
EX_POST = code("floor_rule", "ex_post")
CONDITIONAL = code("floor_rule", "conditional")
VAR_FLOOR = code("floor_rule", "var_floor")
FIXED_MARGIN = code("floor_rule", "fixed_margin")
RATCHET = code("floor_rule", "ratchet")
NONE = code("risk_control", "none")
VARIATION = code("risk_control", "variation")
GAP = code("risk_control", "gap")
INITIAL = code("threshold_base", "initial")


@jitted
def revise_floor(state: Floats, paths: int, rules: Rules, signals: Signals, at: int) -> None:
    """Revise the margin of the paths that are above their target floor."""
    rule = rules.floor_rule
    if rules.risk_control != NONE or rule == EX_ANTE:
        _set_theta(state, paths, rules, signals, at)
    if rule in (EX_ANTE, EX_POST):
        for i in range(paths):
            release_margin(
                state, i, rules, state[FLOOR + i], state[MULTIPLE + i], state[THETA + i], rule == EX_ANTE
            )
    elif rule == CONDITIONAL:
        _follow_control(state, paths, rules)
    elif rule == VAR_FLOOR:
        _raise_to_control(state, paths, rules)
    elif rule == FIXED_MARGIN:
        _release_fixed_share(state, paths, rules)
    elif rule == RATCHET:
        _ratchet(state, paths, rules)


@jitted
def _set_theta(state: Floats, paths: int, rules: Rules, signals: Signals, at: int) -> None:
    if rules.risk_control == GAP:
        for i in range(paths):
            mean, volatility = signals.mean[at + i], signals.volatility[at + i]
            state[THETA + i] = gap_quantile(state[MULTIPLE + i], mean, volatility, rules.level)
    else:
        quantile = signals.quantile[at:]
        for i in range(paths):
            state[THETA + i] = forecast_theta(state[MULTIPLE + i], quantile[i], rules)


@inlined
def forecast_theta(multiple: float, quantile: float, rules: Rules) -> float:
    """θ: the quantile of the cushion's growth, or of its variation, given that of the return."""
    return (0.0 if rules.risk_control == VARIATION else 1.0) + multiple * quantile


@inlined
def _controlled_margin(whole: float, theta: float, rules: Rules) -> float:
    """The margin that puts the floor at V + L/θ, where `whole` is the cushion above the target floor."""
    base = rules.first_cushion if rules.threshold_base == INITIAL else whole
    return whole + rules.threshold * base / theta


@inlined
def _reset_margin(value: float, whole: float, crossed: bool, multiple: float, rules: Rules) -> float:
    """The margin without risk control: the one that restores the trigger's exposure, or a set share."""
    restoring = whole - value * (rules.trigger / max(multiple, 1e-300))
    return rules.margin_share * whole if crossed & (rules.margin_share < math.inf) else restoring


@inlined
def _take(state: Floats, i: int, triggered: bool, taken: bool, controlled: bool, margin: float) -> None:
    state[MARGIN + i] = margin if taken else state[MARGIN + i]
    state[TRIGGERS + i] += 1.0 if triggered else 0.0
    state[RC + i] += 1.0 if taken & controlled else -0.0  # Adding −0 is known to change nothing.
    state[NO_RC + i] += 1.0 if taken & (not controlled) else 0.0


@inlined
def release_margin(
    state: Floats, i: int, rules: Rules, floor: float, multiple: float, theta: float, ex_ante: bool
) -> None:
    """Pluzanski and Prigent (2023), Propositions 8 and 9, on one path. The margin only falls."""
    value, margin = state[VALUE + i], state[MARGIN + i]
    whole = value - floor
    crossed = whole <= margin
    low = multiple * (whole - margin) <= rules.trigger * value
    triggered = (whole > 0.0) & ((crossed | (theta < 0.0)) if ex_ante else low)
    controlled = (rules.risk_control != NONE) & (theta < 0.0)
    reset = _reset_margin(value, whole, crossed, multiple, rules)
    candidate = max(_controlled_margin(whole, theta, rules) if controlled else reset, 0.0)
    _take(state, i, triggered, triggered & (candidate < margin) & (multiple > 0.0), controlled, candidate)


@jitted
def _follow_control(state: Floats, paths: int, rules: Rules) -> None:
    """Pluzanski and Prigent (2023), Proposition 5. The margin moves either way."""
    for i in range(paths):
        value, theta = state[VALUE + i], state[THETA + i]
        whole = value - state[FLOOR + i]
        crossed = whole <= state[MARGIN + i]
        triggered = (whole > 0.0) & (crossed | (theta < 0.0))
        reset = _reset_margin(value, whole, crossed, state[MULTIPLE + i], rules)
        candidate = max(reset if crossed else _controlled_margin(whole, theta, rules), 0.0)
        _take(state, i, triggered, triggered & (state[MULTIPLE + i] > 0.0), not crossed, candidate)


@jitted
def _raise_to_control(state: Floats, paths: int, rules: Rules) -> None:
    """Ben Ameur and Prigent (2011), Proposition 3. The margin only rises."""
    for i in range(paths):
        whole = state[VALUE + i] - state[FLOOR + i]
        candidate = _controlled_margin(whole, state[THETA + i], rules)
        raised = (whole > 0.0) & (state[THETA + i] < 0.0) & (candidate > state[MARGIN + i])
        _take(state, i, raised, raised, True, candidate)


@jitted
def _release_fixed_share(state: Floats, paths: int, rules: Rules) -> None:
    """Boulier and Kanniganti's (2005) margin."""
    for i in range(paths):
        value, margin, multiple = state[VALUE + i], state[MARGIN + i], state[MULTIPLE + i]
        whole = value - state[FLOOR + i]
        triggered = (whole > 0.0) & (multiple * (whole - margin) <= rules.trigger * value)
        taken = triggered & (margin > 0.0) & (multiple > 0.0)
        _take(state, i, triggered, taken, False, margin * (1.0 - rules.release))


@jitted
def _ratchet(state: Floats, paths: int, rules: Rules) -> None:
    """Boulier and Kanniganti's (2005) ratchet."""
    for i in range(paths):
        value = state[VALUE + i]
        whole = value - state[FLOOR + i]
        candidate = whole - value * rules.ratchet_level / state[MULTIPLE + i]
        raised = (whole > 0.0) & (candidate > state[MARGIN + i])
        _take(state, i, raised, raised, False, candidate)
