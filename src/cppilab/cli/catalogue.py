"""The presets and their parameters."""

from typing import Literal, get_args, get_origin

from cppilab.cli.terminal import show_rows
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters


def show_presets() -> None:
    """Each preset with the values that set it apart, then every parameter with its default."""
    rows = []
    for name, preset in PRESETS.items():
        values = " ".join(f"{key}={_text(value)}" for key, value in preset.values.items())
        rows.append((name, f"{preset.summary} {values}"))
    show_rows("Strategies", rows)
    _show_parameters("\nParameters", Strategy(), list(Strategy.model_fields))
    print("\n`cppilab strategies NAME` shows the parameters that one strategy reads.")


def show_preset(name: str) -> None:
    """The parameters that one preset reads."""
    strategy = build_strategy(name)
    _show_parameters(f"{PRESETS[name].label}. {PRESETS[name].summary}", strategy, used_parameters(strategy))


def _show_parameters(title: str, strategy: Strategy, names: list[str]) -> None:
    rows = []
    for name in names:
        field = Strategy.model_fields[name]
        choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
        meaning = f"{field.description}: {', '.join(choices)}" if choices else str(field.description)
        rows.append((name, _text(getattr(strategy, name)), meaning))
    show_rows(title, rows, ("name", "value", "meaning"))


def _text(value: object) -> str:
    return "null" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
