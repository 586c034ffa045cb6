"""Which parameters, forecasts and state a strategy uses, as its rules declare them."""

from functools import lru_cache
from typing import Any

from cppilab.forecasts.spec import Field
from cppilab.rules.catalogue import KINDS, OVERLAYS
from cppilab.rules.rule import Rule
from cppilab.strategies.strategy import Strategy


def forecast_fields(strategy: Strategy) -> frozenset[Field]:
    """What the strategy needs forecast at each date."""
    return frozenset(field for rule in strategy.rules() for field in rule.forecasts)


def state_names(strategy: Strategy) -> list[str]:
    """What the rules carry from one date to the next, besides the value and the holding."""
    return list(dict.fromkeys(name for rule in strategy.rules() for name in rule.state))


def used_parameters(strategy: Strategy) -> list[str]:
    """The parameters that can change the strategy's results."""
    return list(_used(strategy))


def used_values(strategy: Strategy) -> dict[str, Any]:
    """The parameters that the strategy reads, with their values."""
    return {name: getattr(strategy, name) for name in _used(strategy)}


@lru_cache(maxsize=4096)
def essential(strategy: Strategy) -> Strategy:
    """The same fund with unused parameters at their defaults, so that equal funds compare equal."""
    return Strategy.model_construct(**used_values(strategy))


@lru_cache(maxsize=4096)
def _used(strategy: Strategy) -> tuple[str, ...]:
    # A rule of the user's own holds its values itself.
    own = [choice for kind in KINDS if isinstance(choice := getattr(strategy, kind), Rule)]
    used = {name for rule in strategy.rules() if rule not in own for name in type(rule).model_fields}
    if strategy.rule("allocation").cushioned:
        floor = strategy.rule("floor_rule")
        used |= {"floor_rule", "multiple_rule", *OVERLAYS, *(["risk_control"] if floor.controlled else [])}
        used -= floor.fixes.keys()
    return tuple(name for name in Strategy.model_fields if name in used or name == "allocation")
