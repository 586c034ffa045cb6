"""The presets, rules and parameters, as the rules' own files describe them."""

import inspect
from collections.abc import Iterable
from typing import Literal, get_args, get_origin

from cppilab.cli.terminal import show_rows
from cppilab.rules.catalogue import KINDS, OVERLAYS
from cppilab.strategies import state
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters

_LIMITS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "under"}


def show_presets() -> None:
    """Each preset with the values that set it apart, then every parameter with its default."""
    rows = []
    for name, preset in PRESETS.items():
        values = " ".join(f"{key}={_text(value)}" for key, value in preset.values.items())
        rows.append((name, f"{preset.summary} {values}"))
    show_rows("Strategies", rows)
    _show_parameters(Strategy(), Strategy.model_fields)
    print("\n`cppilab strategies NAME` shows one strategy's rules, and the parameters that it reads.")


def show_preset(name: str) -> None:
    """One preset's rules, the parameters that they read, and the state that they keep."""
    strategy = build_strategy(name)
    print(f"{PRESETS[name].label}. {PRESETS[name].summary}")
    names = {
        rule: name
        for rules in (*(kind.rules for kind in KINDS.values()), OVERLAYS)
        for name, rule in rules.items()
    }
    chosen = dict.fromkeys(type(rule) for rule in strategy.rules() if type(rule) in names)
    show_rows("\nRules", [(names[rule], " ".join((inspect.getdoc(rule) or "").split())) for rule in chosen])
    _show_parameters(strategy, used_parameters(strategy))
    if kept := state.relevant(strategy):
        show_rows("\nState, for `cppilab allocate`", [(each, state.meaning(each)) for each in kept])


def _show_parameters(strategy: Strategy, names: Iterable[str]) -> None:
    rows = []
    for name in names:
        field = Strategy.model_fields[name]
        choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
        limits = [
            f"{words} {getattr(each, key):g}"
            for each in field.metadata
            for key, words in _LIMITS.items()
            if hasattr(each, key)
        ]
        allowed = ", ".join(choices or limits)
        rows.append(
            (name, _text(getattr(strategy, name)), f"{field.description}{f' ({allowed})' * bool(allowed)}")
        )
    show_rows("\nParameters", rows, ("name", "value", "meaning"))


def _text(value: object) -> str:
    """As --set takes it."""
    if isinstance(value, tuple):
        return ",".join(":".join(map(_text, pair)) for pair in value)
    return "null" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
