"""Which parameters and forecasts each rule reads."""

from functools import lru_cache
from typing import Any

from cppilab.forecasts.spec import Field
from cppilab.strategies.strategy import Strategy

_TRADING = (
    "min_exposure",
    "max_exposure",
    "rebalance_every",
    "band",
    "lag",
    "trading_cost",
    "borrowing_spread",
)
_CONTROLLED = ("margin", "trigger", "risk_control", "margin_share")
_KEEP = ("keep", "keep_base", "max_multiple")

_ALLOCATION = {
    "cushion": ("floor_rule", "multiple_rule", *_TRADING),
    "option": ("cap", "option_volatility"),
    "synthetic_option": ("cap", "option_volatility", *_TRADING),
    "buy_and_hold": ("weight", "max_exposure", "trading_cost", "borrowing_spread"),
    "constant_mix": ("weight", *_TRADING),
    "stop_loss": ("weight", "margin", *_TRADING),
}
_FLOOR = {
    "fixed": ("margin",),
    "ex_ante": _CONTROLLED,
    "ex_post": _CONTROLLED,
    "conditional": _CONTROLLED,
    "var_floor": ("margin", "risk_control"),
    "fixed_margin": ("margin", "trigger", "release"),
    "ratchet": ("margin", "ratchet_level"),
    "tipp": ("margin", "lock_in"),
}
_MULTIPLE = {
    "constant": ("multiple",),
    "quantile": _KEEP,
    "expected_shortfall": _KEEP,
    "min_shortfall": (*_KEEP, "min_multiple"),
    "volatility_scaled": ("multiple", "target_volatility", "min_multiple", "max_multiple"),
    "eppi": ("multiple", "exponent", "reference_price", "min_multiple", "max_multiple"),
}
_FORECASTS: dict[str, tuple[Field, ...]] = {
    "ex_ante": ("quantile",),
    "level": ("quantile",),
    "variation": ("quantile",),
    "gap": ("mean", "volatility"),
    "quantile": ("quantile",),
    "expected_shortfall": ("shortfall",),
    "min_shortfall": ("quantile", "mean", "volatility"),
    "volatility_scaled": ("volatility",),
}


def risk_control(strategy: Strategy) -> str:
    """The risk control in force: "none" under a floor rule that has no use for one."""
    return strategy.risk_control if "risk_control" in _FLOOR[strategy.floor_rule] else "none"


def forecast_fields(strategy: Strategy) -> frozenset[Field]:
    """What the strategy needs forecast at each date."""
    rules = (strategy.floor_rule, risk_control(strategy), strategy.multiple_rule)
    return frozenset(field for rule in rules for field in _FORECASTS.get(rule, ()))


def used_parameters(strategy: Strategy) -> list[str]:
    """The parameters that can change the strategy's results."""
    used = {"allocation", "guarantee", "fee", *_ALLOCATION[strategy.allocation]}
    if strategy.allocation == "cushion":
        used |= {*_FLOOR[strategy.floor_rule], *_MULTIPLE[strategy.multiple_rule]}
    if risk_control(strategy) != "none":
        used |= {"threshold", "threshold_base"}
    if forecast_fields(strategy):
        used |= {"forecaster", "window", "quantile", "quantile_scope"}
    return [name for name in Strategy.model_fields if name in used]


def used_values(strategy: Strategy) -> dict[str, Any]:
    """The parameters that the strategy reads, with their values."""
    return {name: getattr(strategy, name) for name in used_parameters(strategy)}


@lru_cache(maxsize=1024)
def essential(strategy: Strategy) -> Strategy:
    """The same fund with unused parameters at their defaults, so that equal funds compare equal."""
    return Strategy.model_construct(**used_values(strategy))
