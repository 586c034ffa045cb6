"""Numbers and strategies as they stand in a sentence."""

from collections.abc import Mapping, Sequence
from typing import Any

from cppilab.core.text import counted, listed, setting
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_values
from cppilab.studies.spec import Study
from cppilab.studies.verdict import Chance


def percent(share: float, digits: int = 1) -> str:
    """A result, with a true minus sign."""
    return f"{share:z.{digits}%}".replace("-", "−")


def rarity(share: float) -> str:
    """A probability, to two significant digits."""
    return setting(float(f"{share:.2g}")) if share < 0.995 else percent(share)


def chance(found: Chance) -> str:
    """A simulated probability, or the bound on one that was never seen."""
    return rarity(found.value) if found.hits else f"under {rarity(found.interval[1])}"


def fund_name(name: str, multiple: float | None) -> str:
    return f"“{name}”" + (f" at a multiple of {multiple:g}" if multiple else "")


def some(names: Sequence[str], most: int = 4) -> str:
    """Names in a list, with a count in place of those that are too many."""
    return listed([*names[: most - 1], f"{len(names) - most + 1} others"] if len(names) > most else names)


def amount(money: float) -> str:
    """To three digits, or in whole units."""
    return f"{money:z,.{0 if abs(money) >= 99.95 else 1 if abs(money) >= 9.995 else 2}f}".replace("-", "−")


def life(study: Study) -> str:
    return counted(round(study.life / study.steps_per_year, 2), "year")


def promise(fund: Strategy, study: Study, *, saves: bool) -> str:
    """What the contract owes its holder."""
    base, locked = "the money paid in" if saves else "the capital", setting(fund.lock_in)
    level, due = f"{setting(fund.guarantee)} of {base}", f"after {life(study)}"
    return {
        "tipp": f"never under {locked} of its highest value, and {level} {due}",
        "high_water_mark": f"{locked} of its highest value, and at least {level}, {due}",
        "open_ended": f"never under {locked} of its highest value, judged over {life(study)}",
        "yearly_reset": f"never under {locked} of its value at the last reset, judged over {life(study)}",
        "flat_floor": f"never under {level}, for {life(study)}",
        "stepped_floor": f"never under a floor that steps up from {level}, for {life(study)}",
    }.get(fund.floor_rule, f"{level} {due}")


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
