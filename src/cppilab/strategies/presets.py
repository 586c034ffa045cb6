"""Named strategies. A preset is only a set of values for `Strategy`."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from pydantic import create_model

from cppilab.core.errors import InputError
from cppilab.core.spec import Spec, parse, suggest
from cppilab.rules.catalogue import KINDS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import essential, used_parameters


class Preset(NamedTuple):
    """A label for reports, what the strategy does, and the values that differ from the defaults."""

    label: str
    summary: str
    values: dict[str, Any]


_EX_POST = {"floor_rule": "ex_post", "margin": 0.075}
_GAP = {"risk_control": "gap", "forecaster": "egarch", "threshold_base": "initial"}

PRESETS = {
    "standard": Preset("Standard CPPI", "A constant multiple of the cushion above a fixed floor.", {}),
    "ex_ante_rc": Preset(
        "Ex-ante + RC",
        "Releases margin when the cushion is gone or is forecast to go.",
        {"floor_rule": "ex_ante", "margin": 0.075, "risk_control": "level"},
    ),
    "ex_post": Preset("Ex-post", "Releases margin to keep the exposure at the trigger.", _EX_POST),
    "ex_post_rc": Preset(
        "Ex-post + RC",
        "Ex-post, but the risk control sets the new floor when a gap is forecast.",
        {**_EX_POST, "risk_control": "level"},
    ),
    "variation_rc": Preset(
        "Ex-post + variation RC",
        "Ex-post, with the risk control on the cushion's variation.",
        {**_EX_POST, "risk_control": "variation"},
    ),
    "conditional_floor": Preset(
        "Conditional floor",
        "Moves the floor up or down to where the risk control binds.",
        {"floor_rule": "conditional", "margin": 0.075, "risk_control": "level", "margin_share": 0.5},
    ),
    "var_floor": Preset(
        "VaR floor",
        "Raises the floor so that a gap, if it comes, is unlikely to exceed the threshold.",
        {"floor_rule": "var_floor", **_GAP},
    ),
    "var_margin": Preset(
        "VaR margin",
        "Releases as much margin as the VaR of a gap allows.",
        {**_EX_POST, **_GAP, "trigger": 0.2},
    ),
    "fixed_margin": Preset(
        "Fixed-proportion margin",
        "Releases a fixed share of the margin whenever the exposure is low.",
        {"floor_rule": "fixed_margin", "margin": 0.075, "trigger": 0.2},
    ),
    "ratchet": Preset(
        "Ratchet", "Moves cushion that cannot be invested into the floor.", {"floor_rule": "ratchet"}
    ),
    "tipp": Preset("TIPP", "Protects a share of the highest value reached.", {"floor_rule": "tipp"}),
    "eppi": Preset(
        "EPPI", "Raises the multiple after a rise and lowers it after a fall.", {"multiple_rule": "eppi"}
    ),
    "volatility_scaled": Preset(
        "Volatility-scaled",
        "Divides the multiple by the forecast volatility.",
        {"multiple_rule": "volatility_scaled", "forecaster": "riskmetrics"},
    ),
    "quantile_multiple": Preset(
        "Quantile multiple",
        "The highest multiple that keeps a share of the cushion with a given probability.",
        {"multiple_rule": "quantile", "keep": 0.8, "forecaster": "riskmetrics"},
    ),
    "expected_shortfall_multiple": Preset(
        "Expected-shortfall multiple",
        "The highest multiple that keeps a share of the cushion in the average tail loss.",
        {"multiple_rule": "expected_shortfall", "keep": 0.7},
    ),
    "min_shortfall_multiple": Preset(
        "Minimum-shortfall multiple",
        "The multiple that minimises the expected shortfall from a target cushion.",
        {"multiple_rule": "min_shortfall", "keep": 1.1, "forecaster": "egarch"},
    ),
    "minimum_exposure": Preset(
        "Minimum exposure", "CPPI that stays invested even under its floor.", {"min_exposure": 0.3}
    ),
    "option": Preset(
        "Option-based", "A zero-coupon bond and a call, held to maturity.", {"allocation": "option"}
    ),
    "synthetic_option": Preset(
        "Synthetic option",
        "The option-based fund, replicated by delta hedging.",
        {"allocation": "synthetic_option"},
    ),
    "buy_and_hold": Preset("Buy and hold", "No insurance and no trading.", {"allocation": "buy_and_hold"}),
    "constant_mix": Preset(
        "Constant mix", "No insurance; a fixed exposure.", {"allocation": "constant_mix", "weight": 0.6}
    ),
    "stop_loss": Preset(
        "Stop-loss", "Invested until the floor is reached, then in cash.", {"allocation": "stop_loss"}
    ),
    "cash_out": Preset(
        "Cash-out", "CPPI that holds the safe asset for good once its cushion is small.", {"cash_out": 0.02}
    ),
    "multiple_band": Preset(
        "Band on the multiple",
        "CPPI that trades only when exposure over cushion leaves a range.",
        {"multiple_band": 1.0},
    ),
}


def _rules_alone() -> dict[str, Preset]:
    """A rule that none of those chooses is a preset of its own name, so a new rule needs no line here."""
    chosen = {
        (kind, each.values.get(kind, KINDS[kind].default)) for kind in KINDS for each in PRESETS.values()
    }
    return {
        name: Preset(name.replace("_", " ").capitalize(), rule.__doc__.splitlines()[0], {kind: name})
        for kind, (rules, *_) in KINDS.items()
        for name, rule in rules.items()
        if (kind, name) not in chosen
    }


PRESETS |= _rules_alone()


def build_strategy(
    preset: str, overrides: Mapping[str, Any] | None = None, shared: Mapping[str, Any] | None = None
) -> Strategy:
    """A preset with values changed.

    `shared` holds a fund's terms, which apply to any strategy that has a use for them. `overrides` are
    meant for this strategy, so one that would change nothing is an error.
    """
    if preset not in PRESETS:
        raise InputError(f"unknown strategy {preset!r}; {suggest(preset, PRESETS)}")
    overrides, shared = overrides or {}, shared or {}
    check_values({**shared, **overrides})
    values = {**PRESETS[preset].values, **overrides}
    strategy = _with_usable(values, {name: value for name, value in shared.items() if name not in overrides})
    for name, value in overrides.items():
        if name not in used_parameters(strategy) and value != Strategy.model_fields[name].default:
            raise InputError(
                f"{name}: has no effect on {preset}, which reads {', '.join(used_parameters(strategy))}"
            )
    return essential(strategy)


def check_values(values: Mapping[str, Any]) -> None:
    """Check each parameter's name and value on its own."""
    for name, value in values.items():
        if name not in Strategy.model_fields:
            raise InputError(
                f"{name}: unknown strategy parameter; {suggest(str(name), Strategy.model_fields)}"
            )
        parse(_alone(name), {name: value})


@cache
def _alone(name: str) -> type[Spec]:
    field = Strategy.model_fields[name]
    return create_model("Parameter", __base__=Spec, **{name: (field.annotation, field)})  # type: ignore[call-overload]


def vary(strategy: Strategy, values: Mapping[str, Any]) -> Strategy:
    """The strategy with those of the values that it has a use for."""
    return essential(_with_usable(dict(strategy), values))


def _with_usable(values: Mapping[str, Any], offered: Mapping[str, Any]) -> Strategy:
    # Which parameters are read depends only on the rules chosen, so those are settled first.
    rules = {name: value for name, value in values.items() if name in KINDS}
    if rules.get("allocation", "cushion") == "cushion":
        rules |= {name: value for name, value in offered.items() if name in KINDS}
    used = _used_by(tuple(rules.items()))
    return parse(Strategy, {**values, **{name: value for name, value in offered.items() if name in used}})


@lru_cache(maxsize=1024)
def _used_by(rules: tuple[tuple[str, Any], ...]) -> list[str]:
    return used_parameters(parse(Strategy, dict(rules)))
