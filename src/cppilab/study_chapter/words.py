"""Numbers and strategies as they stand in a sentence."""

from collections.abc import Mapping, Sequence
from typing import Any

from cppilab.core.text import counted
from cppilab.report.cells import probability_cell
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_values
from cppilab.studies.spec import Study


def percent(share: float, digits: int = 1) -> str:
    """A result, with a true minus sign."""
    return f"{share:z.{digits}%}".replace("-", "−")


def chance(hits: int, paths: int) -> str:
    """A simulated probability with its interval, or the bound on one that was never seen."""
    cell = probability_cell(hits, paths)
    low, high = (format(end, cell.format) for end in cell.interval or ())
    if not hits:
        return f"under {high} (never in {paths:,} simulated paths)"
    return f"{cell.value:{cell.format}} (95% interval {low} to {high})"


def listed(names: Sequence[str], most: int = 4) -> str:
    """Names joined by commas and "and", with a count in place of those that are too many."""
    shown = [*names[: most - 1], f"{len(names) - most + 1} others"] if len(names) > most else list(names)
    return " and ".join(part for part in (", ".join(shown[:-1]), shown[-1]) if part)


def life(study: Study) -> str:
    return counted(round(study.life / study.steps_per_year, 2), "year")


def values(parameters: Mapping[str, Any]) -> str:
    """Parameters as the configuration spells them."""
    texts = {name: "null" if value is None else value for name, value in parameters.items()}
    return ", ".join(
        f"{name} {text:g}" if isinstance(text, float) else f"{name} {text}" for name, text in texts.items()
    )


def description(preset: str, strategy: Strategy, but: Mapping[str, Any] | None = None) -> str:
    """The preset's label, its multiple, and each value that is not the preset's own or that of `but`."""
    usual = dict(Strategy()) | PRESETS[preset].values | dict(but or {})
    own = used_values(strategy)
    shown = values({name: value for name, value in own.items() if name == "multiple" or value != usual[name]})
    return f"{PRESETS[preset].label}, {shown}" if shown else PRESETS[preset].label
