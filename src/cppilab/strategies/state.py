"""What must be known of a running fund, besides its value and its holding, to review it by its rules."""

from cppilab.rules.rule import FloorRule, MultipleRule, Rule
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import state_names, used_values

MEANINGS = {
    "paid_in": "the money paid in, cut in proportion by each withdrawal",
    "reserve": "the margin above the floor, valued at maturity",
    "peak": "the highest value on an observation date",
    "reset_value": "the value on the last reset date",
    "stepped": "by how much the floor has stepped up",
    "cashed_out": "1 once the fund has left the market for good, and else 0",
    "reference": "the reference price, over the price at the launch",
    "calls": "the units of the asset that the option is on",
    "surplus": "the face amount of bonds that no call could absorb",
    "unspent": "money paid in and not yet invested",
    "exchange": "1 if the call is to be exchanged after a payment, and else 0",
}
_PUBLIC = {"base": "paid_in", "margin": "reserve", "asset": "calls"}
"""The last two are in other units too, in which they stay the same until the next review."""
STAND_INS = {"paid_in": "owed", "reserve": "margin"}
"""What may be given in their place: the amount guaranteed, and the margin in today's money."""
USUALLY_ZERO = frozenset({"stepped", "surplus", "unspent", "exchange"})
"""After the launch, these are 0 unless they are given."""


def carried(strategy: Strategy) -> list[str]:
    """The engine's names of all that lasts from one date to the next. Orders wait there for their lag."""
    lag = strategy.lag if strategy.rule("allocation").trades else 0
    return [*state_names(strategy), *(f"order_{place}" for place in range(lag))]


def public(name: str) -> str:
    """What users call one of `carried`."""
    return _PUBLIC.get(name, name)


def meaning(name: str) -> str:
    """Of a public name."""
    if name.startswith("order_"):
        return "an exposure that was decided and awaits its lag, or −1 for none"
    return MEANINGS.get(name, "an amount that the rule keeps")


def is_money(name: str) -> bool:
    return name not in ("cashed_out", "reference", "exchange") and not name.startswith("order_")


def relevant(strategy: Strategy) -> list[str]:
    """The public names of the state that can change a decision."""
    idle = {"margin": not (strategy.margin or _revises_margin(strategy)), "base": not _uses_capital(strategy)}
    return [public(name) for name in carried(strategy) if not idle.get(name)]


def required(strategy: Strategy) -> list[str]:
    """Those of them that do not follow from the terms."""
    optional = USUALLY_ZERO | (set() if _revises_margin(strategy) else {"reserve"})
    return [name for name in relevant(strategy) if name not in optional]


def accepted(strategy: Strategy) -> list[str]:
    """All that may be given. What is owed tells the money paid in only if it is a set share of it."""
    names = relevant(strategy)
    follows = bool(guarantee(strategy)) and "stepped" not in names
    return names + [
        other for name, other in STAND_INS.items() if name in names and (follows or other != "owed")
    ]


def guarantee(strategy: Strategy) -> float:
    """The share of the money paid in that is guaranteed, which some floors fix at 0."""
    return float(strategy.rules()[0].guarantee)  # type: ignore[attr-defined]


def uses_first_cushion(strategy: Strategy) -> bool:
    follows = any(isinstance(rule, MultipleRule) and rule.follows_cushion for rule in strategy.rules())
    return follows or used_values(strategy).get("threshold_base") == "initial"


def uses_start(strategy: Strategy) -> bool:
    """Whether a decision depends on when the fund was launched."""
    used = used_values(strategy)
    dated = any(used.get(name) for name in ("observe_months", "reset_months"))
    glides = any(used.get(name) is not None for name in ("final_keep", "final_multiple"))
    by_life = glides or used.get("quantile_scope") == "horizon"
    return dated or by_life or uses_first_cushion(strategy) or uses_past_prices(strategy)


def uses_past_prices(strategy: Strategy) -> bool:
    """Whether it takes the price at the launch, or counts the steps since."""
    return "reference" in carried(strategy) or strategy.rebalance_every > 1


def uses_maturity(strategy: Strategy) -> bool:
    """A floor that leaves no choice of a bond owes nothing at a set date."""
    undated = any("safe_asset" in rule.fixes for rule in strategy.rules() if isinstance(rule, FloorRule))
    return not undated or strategy.margin > 0 or used_values(strategy).get("quantile_scope") == "horizon"


def _revises_margin(strategy: Strategy) -> bool:
    return any(
        isinstance(rule, FloorRule) and type(rule).decide is not Rule.decide for rule in strategy.rules()
    )


def _uses_capital(strategy: Strategy) -> bool:
    stepped = "stepped" in carried(strategy)
    return bool(guarantee(strategy) or strategy.margin or stepped or uses_first_cushion(strategy))
